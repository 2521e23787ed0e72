#pragma once

#include "game/instance.hpp"

namespace duelfield {

/// The game in which `player` also earns bonus . embed(action), with the same actions and scale.
///
/// To keep the payoff bilinear, the opponent's embedding gains a last coordinate that is always 1.
/// The extensions that speed up a solve pass through, but for symmetry and orbits, which the bonus
/// breaks. A game with unbounded actions is cut to its present window.
Instance perturbed(const Instance& game, int player, SparseVector bonus);

}  // namespace duelfield
