#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "solver/saddle/newton_system.hpp"

namespace duelfield {

/// An equilibrium of a bilinear game over two polyhedra. It is a proposal: it bounds nothing.
struct SaddlePoint {
  std::array<std::vector<double>, 2> marginals;
  double value = 0;  ///< x' M y, without the matrix's constant.
  double error = 0;  ///< The largest of the gap and the residuals, in units of the scale.
};

class SaddleProblem {
 public:
  /// Lays the problem out, which is quick beside solving it. `poll` may throw.
  SaddleProblem(const PayoffMatrix& matrix, const std::array<StrategySet, 2>& sets,
                std::function<void()> poll);
  SaddleProblem(const SaddleProblem&) = delete;
  SaddleProblem& operator=(const SaddleProblem&) = delete;

  /// What solving should cost; see cost.hpp. Infinite if the problem is too large.
  double cost() const;
  /// Aims at an error of `accuracy`, and returns the best point met. That lies near the centre of
  /// the optimal face, where it is likeliest to be a mixture of real actions. Gives nothing if the
  /// problem is too large.
  std::optional<SaddlePoint> solve(double accuracy);

 private:
  double scale_;
  std::function<void()> poll_;
  StandardForm form_;
  std::optional<NewtonSystem> system_;
};

}  // namespace duelfield
