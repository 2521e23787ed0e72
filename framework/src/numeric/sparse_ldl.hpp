// K = L D L' for a quasi-definite K, by the multifrontal method. Such a matrix has this
// factorisation in every order, and each pivot's sign is known beforehand, so nothing is pivoted.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "numeric/elimination.hpp"
#include "numeric/kernels.hpp"

namespace duelfield {

class SparseLdl {
 public:
  /// `poll` is called during long factorisations, and may throw.
  SparseLdl(Elimination plan, std::function<void()> poll);

  /// `values` belong to the planned positions, and repeats add up. `floors` has, for each unknown,
  /// its pivot's sign and least magnitude; rounding may not take a pivot past that.
  void factor(std::span<const double> values, std::span<const double> floors);
  /// Overwrites a right-hand side with the solution.
  void solve(std::span<double> vector);

 private:
  kernels::Block panel(const Front& front) {
    return {factor_.data() + front.offset, front.height(), front.width, front.height()};
  }
  void absorb(const Front& child, const double* update, kernels::Block panel, kernels::Block rest);
  void eliminate(kernels::Block columns, std::size_t first_pivot);
  void subtract_product(kernels::Block target, kernels::Block l, std::size_t first_pivot);

  Elimination plan_;
  std::function<void()> poll_;
  std::vector<double> factor_;
  std::vector<double> pivots_;  ///< By rank. Holds each floor until its pivot is known.
  std::vector<double> stack_;   ///< The updates that wait for their parent.
  std::vector<double> scratch_;
  std::vector<double> ranked_;
  std::vector<double> local_;
  std::size_t work_since_poll_ = 0;
};

}  // namespace duelfield
