#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "solver/decomposition/projection.hpp"

namespace duelfield {

struct Decomposition {
  Mixture strategy;        ///< Real actions, whose marginals are as near as could be found.
  std::optional<Cut> cut;  ///< If the marginals are out of reach: why. Valid on the used set.
};

/// Aims to come within `distance` of `marginals`, with actions that keep to `used`. Where the game
/// has orbits, the aim may instead be the marginals averaged over each, which guarantee no less.
Decomposition decompose(const Instance& game, int player, const std::vector<double>& marginals,
                        const CoordinateSet& used, double distance,
                        const std::function<void()>& poll);

}  // namespace duelfield
