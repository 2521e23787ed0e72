// A quick answer with few actions: solve a coarser relaxation, and match its marginals by kernel
// herding (Chen, Welling and Smola, 2010).
//
// Two strategies are as good as each other if they give the opponent's coordinates the same gains.
// So each new action is the one that brings the running mean nearest the target in that metric,
// whose kernel is M W M' for weights W on the opponent's coordinates. The error of k equally likely
// actions then falls as 1 / k, where an exact decomposition needs one action for each coordinate.
#pragma once

#include <memory>

#include "solver/blackboard.hpp"
#include "solver/method.hpp"

namespace duelfield {

std::unique_ptr<SteppedMethod> herding(Blackboard& blackboard);

}  // namespace duelfield
