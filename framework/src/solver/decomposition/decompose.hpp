#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "solver/decomposition/projection.hpp"

namespace duelfield {

struct Decomposition {
  Mixture strategy;        ///< Real actions, whose marginals are as near as could be found.
  std::optional<Cut> cut;  ///< If the marginals are out of reach: why. Valid on the used set.
  bool reached = true;     ///< False if it ended so far off that finer marginals would not help.
  double cost = 0;         ///< See cost.hpp.
};

/// Aims to come within `distance` of `marginals`, with actions that keep to `used`. Where the game
/// has orbits, the aim may instead be the marginals averaged over each, which guarantee no less.
/// If `poll` throws SearchStopped, the actions so far are returned.
///
/// `gains`, if given, are a hint: the marginals are a mixture of actions that maximise them, to
/// well within 1. That helps where the marginals lie on a face that zeros alone do not describe.
Decomposition decompose(const Instance& game, int player, const std::vector<double>& marginals,
                        const CoordinateSet& used, double distance,
                        const std::function<void()>& poll, std::span<const double> gains = {});

}  // namespace duelfield
