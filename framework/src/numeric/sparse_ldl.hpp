// K = L D L' for a quasi-definite K, by the multifrontal method. Such a matrix has this
// factorisation in every order, and each pivot's sign is known beforehand, so nothing is pivoted.
//
// The work is always cut into the same halves, so the result is the same on one thread as on two.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "numeric/elimination.hpp"
#include "numeric/kernels.hpp"
#include "numeric/second_thread.hpp"

namespace duelfield {

class SparseLdl {
 public:
  /// `poll` is called during long factorisations, from either thread, and may throw.
  SparseLdl(Elimination plan, std::function<void()> poll, SecondThread& second_thread);

  /// `values` belong to the planned positions, and repeats add up. `floors` has, for each unknown,
  /// its pivot's sign and least magnitude; rounding may not take a pivot past that.
  void factor(std::span<const double> values, std::span<const double> floors);
  /// Overwrites a right-hand side with the solution.
  void solve(std::span<double> vector);

 private:
  /// What one thread works with. The two keep to separate cache lines.
  struct alignas(64) Workspace {
    std::vector<std::vector<double>> spare;  ///< Buffers that updates have given back.
    std::vector<double> packed;
    std::vector<double> local;
    std::size_t work_since_poll = 0;
  };

  kernels::Block panel(const Front& front) {
    return {factor_.data() + front.offset, front.height(), front.width, front.height()};
  }
  void for_halves(const std::function<void(int half)>& task);
  kernels::Block update_of(std::size_t index, Workspace& workspace);
  void factor_front(std::size_t index, Workspace& workspace);
  void add_copy(std::size_t index);
  void eliminate(kernels::Block columns, std::size_t first_pivot, Workspace* workspace);
  void subtract_product(kernels::Block target, kernels::Block l, std::size_t first_pivot,
                        Workspace* workspace);
  void forward(const Front& front, double* local, double* sums);
  void backward(const Front& front, double* local);

  Elimination plan_;
  std::function<void()> poll_;
  std::array<std::vector<std::size_t>, 2> halves_;  ///< Indices of fronts.
  std::vector<std::size_t> shared_;
  std::vector<double> factor_;
  std::vector<double> pivots_;  ///< By rank. Holds each floor until its pivot is known.
  /// By front: the block below its panel, from when its first child ends until it does.
  std::vector<std::vector<double>> updates_;
  /// By shared front: what its children in the second half add to it, as a square of its height.
  std::vector<std::vector<double>> copies_;
  std::vector<double> ranked_;
  std::vector<double> second_sums_;  ///< What the second half's forward pass subtracts, by rank.
  std::array<Workspace, 2> workspaces_;
  SecondThread& second_thread_;
};

}  // namespace duelfield
