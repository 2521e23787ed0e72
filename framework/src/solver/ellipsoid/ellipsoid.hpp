// The paper's algorithm as written: a reference for tiny games. docs/method.md maps it to the
// paper.
#pragma once

#include <cstddef>

#include "solver/search.hpp"

namespace duelfield {

/// Per player. One ellipsoid search runs inside another, so the work grows as the sixth power of
/// the dimension.
inline constexpr std::size_t kMaximumEllipsoidDimension = 24;

void ellipsoid(Search& search);

}  // namespace duelfield
