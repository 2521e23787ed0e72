// Dense inner loops, vectorised for the processor that they run on. Debian's default BLAS is the
// unoptimised reference one, and Eigen fixes its instruction set at compile time.
#pragma once

#include <cstddef>
#include <vector>

namespace duelfield::kernels {

double dot(std::size_t size, const double* a, const double* b);
/// target += factor * source.
void add_scaled(std::size_t size, double factor, const double* source, double* target);
/// (a, b) = (cosine * a + sine * b, cosine * b - sine * a).
void rotate(std::size_t size, double cosine, double sine, double* a, double* b);

/// A column-major block of a larger matrix.
struct Block {
  double* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t stride = 0;

  double* column(std::size_t j) const { return data + j * stride; }
};

/// target -= L diag(pivots) T', where T is the first target.columns rows of L. Only the entries of
/// `target` on and below its diagonal are meaningful afterwards.
void subtract_product(Block target, Block l, const double* pivots, std::vector<double>& scratch);

/// Applies the inverse of a unit lower triangular matrix whose first columns are `l`.
void forward_substitute(Block l, double* vector);
/// Likewise for its transpose.
void back_substitute(Block l, double* vector);

}  // namespace duelfield::kernels
