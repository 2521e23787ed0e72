// An equilibrium of a restricted game, by the simplex method in fractions.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "exact/proof.hpp"

namespace duelfield::exact {

/// The same number of actions for each player, and at least one.
using Basis = std::array<std::vector<std::size_t>, 2>;

struct BasicSolution {
  Basis basis;
  std::array<Vector, 2> probabilities;  ///< Of the basis's actions.
  Rational value;                       ///< In the unit of the restricted game's payoffs.
  std::size_t pivots = 0;
};

/// Starts from any basis, feasible or not. Gives nothing only if that one is singular.
std::optional<BasicSolution> simplex(const RestrictedGame& game, const Basis& start,
                                     const std::function<void()>& poll);

}  // namespace duelfield::exact
