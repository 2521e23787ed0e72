// Fields that the rules cannot tell apart.
#pragma once

#include <vector>

#include "rules.hpp"

namespace duelfield::blotto {

/// Ascending indices of fields with the same weight, limits, contest, costs and table.
using FieldGroup = std::vector<std::size_t>;

/// Every field is in exactly one group.
std::vector<FieldGroup> equal_fields(const Rules& rules);

/// A mixture in which each field gets each of its group's amounts equally often.
Mixture rotations(const std::vector<FieldGroup>& groups, Action action);

}  // namespace duelfield::blotto
