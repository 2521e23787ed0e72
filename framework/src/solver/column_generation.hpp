#pragma once

#include <duelfield/builders.hpp>

#include "solver/search.hpp"

namespace duelfield {

/// Double oracle with three changes. The oracle answers a blend of the restricted equilibrium and
/// the best strategy so far, which damps the swings of the textbook method. Actions that have long
/// been idle leave the restricted game. A symmetric game takes one oracle call a round.
///
/// It gives up after about `budget` multiplications in the restricted game.
void column_generation(Search& search, double budget = kInfinity);

}  // namespace duelfield
