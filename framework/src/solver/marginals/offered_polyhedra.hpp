// The two methods that solve for marginals over polyhedra that the game offers.
#pragma once

#include <memory>

#include "solver/blackboard.hpp"
#include "solver/method.hpp"

namespace duelfield {

/// Over the game's relaxations, cutting off marginals that are out of reach.
std::unique_ptr<SteppedMethod> relax_and_cut(Blackboard& blackboard);

/// Over the game's exact formulations, which need no cuts but are far larger.
std::unique_ptr<SteppedMethod> extended_formulation(Blackboard& blackboard);

}  // namespace duelfield
