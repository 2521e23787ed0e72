// A leaf is a variable with no payoff and few constraints, such as a slack or an arc. Its Schur
// complement is taken in closed form, so the factorisation never sees it.
//
// A formulation has leaves by the million, mostly in runs: from one leaf to the next, each entry
// keeps its value, and either keeps its row or moves to the next. A run is worked on as vectors.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "numeric/elimination.hpp"
#include "solver/saddle/standard_form.hpp"

namespace duelfield {

/// With C their columns. Pointers are to one number per variable, or to one per equation.
class Leaves {
 public:
  /// A leaf adds the square of its length to the matrix. An arc of a flow has up to three entries.
  static constexpr std::size_t kLongest = 4;

  struct Run {
    std::uint32_t variable = 0;  ///< The first.
    std::uint32_t count = 1;
    std::uint32_t length = 0;
    std::uint32_t rows[kLongest] = {};  ///< Of the first.
    std::uint8_t strides[kLongest] = {};
    double values[kLongest] = {};
  };

  /// Variables must ascend.
  void add(std::uint32_t variable, std::span<const StandardForm::Entry> column);

  /// Appends the positions of `products`. Equation 0 is the unknown `first`, and the others follow.
  void lay_out(std::uint32_t first, std::vector<Position>& positions) const;
  /// Of factor * C diag(weights) C': adds the diagonal to `sums`, and lists the other `products`.
  void square(double factor, const double* weights, double* sums, double* products) const;
  /// by_equation -= C diag(weights) by_variable. Null weights are ones.
  void subtract_product(const double* weights, const double* by_variable,
                        double* by_equation) const;
  /// out = diag(weights) (by_variable - C' by_equation). Null weights are ones.
  void substitute(const double* weights, const double* by_variable, const double* by_equation,
                  double* out) const;

 private:
  std::vector<Run> runs_;
};

}  // namespace duelfield
