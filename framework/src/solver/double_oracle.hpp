#pragma once

#include <memory>

#include "solver/blackboard.hpp"
#include "solver/method.hpp"

namespace duelfield {

/// The textbook method: solve the matrix game on the actions met so far, add each player's best
/// reply to its equilibrium, and repeat. It starts from the search's best strategies.
std::unique_ptr<SteppedMethod> double_oracle(Blackboard& blackboard);

}  // namespace duelfield
