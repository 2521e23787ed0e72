#pragma once

#include "solver/search.hpp"

namespace duelfield {

/// The textbook method: solve the matrix game on the actions met so far, add each player's best
/// reply to its equilibrium, and repeat. It starts from the search's best strategies.
void double_oracle(Search& search);

}  // namespace duelfield
