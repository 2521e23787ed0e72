// The views of a strategy (see DF_DISPLAY), as the page takes them.
#pragma once

#include <duelfield/solver.hpp>
#include <duelfield/strategy.hpp>
#include <duelfield/value.hpp>
#include <vector>

namespace duelfield {

class Instance;

/// Checks a list of views and bins or cuts each to a size that a browser draws at once. Each gains
/// a `note` that says what was done to it. Unknown kinds are left out. Throws InputError if a view
/// is malformed.
Value fit_views(const Value& views);

/// What is known of the entries of actions that are flat lists.
struct Entries {
  Value names;              ///< One for each position, or null.
  bool continuous = false;  ///< Whether they are quantities, and not counts or labels.
};

/// Views made from the written actions alone, for a game that describes none.
Value default_views(const std::vector<Play>& strategy, const Entries& entries = {});

/// Bars for the largest marginals. If the game names its coordinates, a table of them comes first.
Value heaviest_coordinates(const Instance& game, int player, const Mixture& strategy);

}  // namespace duelfield
