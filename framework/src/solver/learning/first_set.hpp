// The frame and the working set that learning starts from.
#pragma once

#include "solver/marginals/working_set.hpp"

namespace duelfield {

/// From the oracle's answers to random objectives. Adds what those cost to `cost`.
Frame learn_frame(Search& search, int player, double& cost);

/// The coordinates that the player's best strategy uses, and in each comparison block those between
/// and just beyond them. If that is much of the dimension, all of it.
WorkingSet likely_set(const Search& search, int player, Frame frame);

}  // namespace duelfield
