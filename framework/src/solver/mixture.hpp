#pragma once

#include "game/instance.hpp"

namespace duelfield {

/// Puts a mixture in the form that results promise, keeping its marginals: positive probabilities
/// that sum to 1, each action once, at most dimension + 1 of them, and the likeliest first.
void tidy(const Instance& game, int player, Mixture& strategy);

}  // namespace duelfield
