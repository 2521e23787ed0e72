// Strategies that a solve goes on from.
#pragma once

#include <array>
#include <cstddef>
#include <duelfield/solver.hpp>
#include <vector>

#include "game/instance.hpp"

namespace duelfield {

struct Start {
  std::array<Mixture, 2> strategies;     ///< Either may be empty. Weights need not sum to 1.
  std::array<std::size_t, 2> illegal{};  ///< How many of the given actions were left out.
};

/// The part of two written strategies that is legal in `game`, which may be another than the one
/// that they solved. Throws InputError if a probability is negative or not finite.
Start read_start(const Instance& game, const std::array<std::vector<Play>, 2>& strategies);

}  // namespace duelfield
