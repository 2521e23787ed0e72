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

/// The shape of the tiles of a product. The wide one suits AVX-512, and gives the same sums.
enum class Tile { kNarrow, kWide };
Tile best_tile();

/// target -= L diag(pivots) T', where T is the first target.columns rows of L, on the rows from
/// `first_row` on. Only the entries of `target` on and below its diagonal are meaningful
/// afterwards.
void subtract_product(Block target, Block l, const double* pivots, std::size_t first_row,
                      std::vector<double>& scratch, Tile tile = best_tile());

inline constexpr std::size_t kWidestDirectPanel = 48;

/// Factors a panel no wider than that in place, as L D L'. Each entry of `pivots` holds a floor,
/// which is its pivot's sign and least magnitude, and is replaced by the pivot.
void eliminate(Block panel, double* pivots);

/// Applies the inverse of a unit lower triangular matrix whose first columns are `l`.
void forward_substitute(Block l, double* vector);
/// Likewise for its transpose.
void back_substitute(Block l, double* vector);

}  // namespace duelfield::kernels
