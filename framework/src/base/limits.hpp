// Limits that hold for every game. Input past one is refused before anything that large is built.
#pragma once

#include <cstddef>

namespace duelfield {

inline constexpr std::size_t kMaximumDimension = 10'000'000;
/// Stored numbers of one payoff matrix; a comparison block stores one per coordinate.
inline constexpr std::size_t kMaximumMatrixEntries = 50'000'000;

}  // namespace duelfield
