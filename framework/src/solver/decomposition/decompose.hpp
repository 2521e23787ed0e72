#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "solver/decomposition/projection.hpp"

namespace duelfield {

struct Aim {
  double distance = 0;  ///< How near the marginals to come.
  /// A hint, if not empty: the marginals are a mixture of actions that maximise these, to well
  /// within 1. That helps where the marginals lie on a face that zeros alone do not describe.
  std::vector<double> gains = {};
  /// Another round costs less than a projection, so a cut or a near miss will do without one.
  bool hasty = false;
  /// A projection that is expected to cost more is put off. See cost.hpp.
  double budget = kInfinity;
};

struct Decomposition {
  Mixture strategy;         ///< Real actions, whose marginals are as near as could be found.
  std::optional<Cut> cut;   ///< If the marginals are out of reach: why. Valid on the used set.
  bool reached = true;      ///< False if it ended so far off that finer marginals would not help.
  bool is_hasty = false;    ///< It has a cut, but made no effort on the strategy.
  double cost_put_off = 0;  ///< Of the projection that it still needs, if any.
  double cost = 0;          ///< See cost.hpp.
};

/// Aims at `marginals`, with actions that keep to `used`. Where the game
/// has orbits, the aim may instead be the marginals averaged over each, which guarantee no less.
/// If `poll` throws SearchStopped, the actions so far are returned.
Decomposition decompose(const Instance& game, int player, const std::vector<double>& marginals,
                        const CoordinateSet& used, const Aim& aim,
                        const std::function<void()>& poll);

}  // namespace duelfield
