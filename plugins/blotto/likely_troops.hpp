// A guess at the troops that an equilibrium puts on each field. A wrong one costs only time.
#pragma once

#include <vector>

#include "rules.hpp"

namespace duelfield::blotto {

/// For each field, the most troops that `player` is likely to send. Not for tables.
std::vector<int> likely_reach(const Rules& rules, int player);

}  // namespace duelfield::blotto
