// The certificate: one best reply over the whole game to each player's actual mixed strategy.
// Nothing else sets a bound.
#pragma once

#include <array>

#include "game/instance.hpp"

namespace duelfield {

/// The accuracy that certificates ask of an approximate oracle: both errors together then take at
/// most a quarter of the tolerance. Verification asks the same, and so gets the same bounds.
inline double certificate_accuracy(const Instance& game, double tolerance) {
  return tolerance * game.scale() / 8;
}

/// What a strategy guarantees, as player 1's payoff: a lower bound on the value for player 0's
/// strategy and an upper bound for player 1's. The oracle's error is included.
struct Guarantee {
  double bound = 0;
  Reply reply;  ///< The opponent's.
};

/// The probabilities of `strategy` must sum to 1.
Guarantee guarantee(const Instance& game, int player, const Mixture& strategy, double accuracy);

/// Like guarantee, but only against the actions that the embedding covers. The two differ only in
/// a game with unbounded actions.
Guarantee embedded_guarantee(const Instance& game, int player, const Mixture& strategy,
                             double accuracy);

/// How far rounding can push a lower bound above an upper one. More proves an oracle wrong.
double crossing_allowance(const Instance& game);

}  // namespace duelfield
