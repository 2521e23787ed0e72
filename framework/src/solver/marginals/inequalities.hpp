#pragma once

#include <cstddef>
#include <vector>

#include "game/polyhedron.hpp"
#include "solver/decomposition/peel.hpp"

namespace duelfield {

/// For each variable, the least upper bound that one row of non-negative terms implies.
std::vector<double> implied_upper_bounds(const Polyhedron& polyhedron);

/// The inequalities over the first `coordinates` variables that peeling should keep: those whose
/// slack counts something, so that actions can meet them exactly. A knapsack of real weights is not
/// among them.
std::vector<Cut> counting_inequalities(const Polyhedron& polyhedron, std::size_t coordinates);

}  // namespace duelfield
