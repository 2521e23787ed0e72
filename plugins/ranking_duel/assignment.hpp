#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace duelfield::games {

/// The column for each row in a one-to-one assignment of the greatest total gain. `gains` is a
/// row-major square table of `size` rows. Takes O(size^3) time at worst.
std::vector<std::size_t> best_assignment(std::span<const double> gains, std::size_t size);

}  // namespace duelfield::games
