#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "solver/saddle/standard_form.hpp"

namespace duelfield {

/// An equilibrium of a bilinear game over two polyhedra. It is a proposal: it bounds nothing.
struct SaddlePoint {
  std::array<std::vector<double>, 2> marginals;
  double value = 0;  ///< x' M y, without the matrix's constant.
  double error = 0;  ///< The largest of the gap and the residuals, in units of the scale.
};

/// Aims at an error of `accuracy`, and returns the best point met. That lies near the centre of the
/// optimal face, where it is likeliest to be a mixture of real actions. Gives nothing if the
/// problem is too large. `poll` may throw.
std::optional<SaddlePoint> find_saddle_point(const PayoffMatrix& matrix,
                                             const std::array<StrategySet, 2>& sets,
                                             double accuracy, const std::function<void()>& poll);

}  // namespace duelfield
