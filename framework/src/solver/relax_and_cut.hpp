// The methods that solve for marginals first, and then find real strategies that have them.
#pragma once

#include "solver/search.hpp"

namespace duelfield {

/// Solves the game over both players' relaxations, decomposes the marginals into real actions, and
/// cuts off those that are out of reach.
void relax_and_cut(Search& search);

/// The same loop over the game's exact formulations, which need no cuts but are far larger.
void extended_formulation(Search& search);

/// Relax and cut while that is the cheaper way on, and then the exact formulation: as far as the
/// game offers them.
void solve_for_marginals(Search& search);

}  // namespace duelfield
