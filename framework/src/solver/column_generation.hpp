#pragma once

#include <memory>

#include "solver/blackboard.hpp"
#include "solver/method.hpp"

namespace duelfield {

/// Double oracle with three changes. The oracle answers a blend of the restricted equilibrium and
/// the best strategy so far, the stability centre, which damps the swings of the textbook method.
/// Actions that have long been idle leave the restricted game. A symmetric game takes one oracle
/// call a round.
std::unique_ptr<SteppedMethod> column_generation(Blackboard& blackboard);

}  // namespace duelfield
