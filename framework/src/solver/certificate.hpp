// The certificate: one best reply over the whole game to each player's actual mixed strategy.
// Nothing else sets a bound.
#pragma once

#include <array>

#include "game/instance.hpp"
#include "solver/error_budget.hpp"

namespace duelfield {

/// The finest accuracy that certificates ask of an approximate oracle.
inline double certificate_accuracy(const Instance& game, double tolerance) {
  return error_budget::kOracle * tolerance * game.scale();
}

/// While the gap is wide they ask less: the finest accuracy times a power of this. Verification
/// tries the same few accuracies, and so gets the same bounds.
inline constexpr double kAccuracyRung = 16;

/// The coarsest of those that would do if `gap`, a share of the scale, were the tolerance.
double accuracy_for_gap(const Instance& game, double tolerance, double gap);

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

/// How far a lower bound may lie above an upper one, in solving and in verifying alike: rounding
/// can do that much, and the two then change places. More proves an oracle wrong or an action
/// illegal.
double crossing_allowance(const Instance& game, double tolerance);

}  // namespace duelfield
