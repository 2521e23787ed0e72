// The coordinates that a solve is restricted to. They start from the game's guess, and grow by the
// best replies over the whole game, so a wrong guess costs rounds but never the answer.
#pragma once

#include <array>

#include "solver/saddle/interior_point.hpp"
#include "solver/search.hpp"

namespace duelfield {

/// The game's guess, or else every coordinate. It holds at least one action, and whole orbits.
CoordinateSet first_working_set(const Search& search, int player);

/// Adds the coordinates of replies that beat the saddle point from outside. Says if any did.
bool grow_working_sets(Search& search, const SaddlePoint& saddle, std::array<StrategySet, 2>& sets);

/// Enlarges each working set by a fixed share, with the coordinates that come nearest to being in a
/// best reply to `marginals`.
void pad_working_sets(Search& search, const std::array<std::vector<double>, 2>& marginals,
                      std::array<StrategySet, 2>& sets);

}  // namespace duelfield
