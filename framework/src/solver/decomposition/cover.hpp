// Where peeling is stuck, no action fits within what is left. So every action meets one of the
// emptied positions, and that is a cut. It costs an oracle call for each, where a projection costs
// the cube of the support, and it is exact for the commonest obstacle: amounts that are all odd,
// say, on a number of fields that cannot then sum to the budget.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "solver/decomposition/peel.hpp"
#include "solver/decomposition/projection.hpp"

namespace duelfield {

/// A cut that `target` breaks by a clear margin, if its peeling suggests one. The cost is added
/// to the peeling's.
std::optional<Cut> cover_cut(const Face& face, std::span<const double> target, Peeled& peeled,
                             const std::function<void()>& poll);

}  // namespace duelfield
