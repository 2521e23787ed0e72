// The paper's algorithm as written: a reference for tiny games. docs/method.md maps it to the
// paper.
#pragma once

#include <cstddef>
#include <memory>

#include "solver/blackboard.hpp"
#include "solver/method.hpp"

namespace duelfield {

/// Per player. One ellipsoid search runs inside another, so the work grows as the sixth power of
/// the dimension.
inline constexpr std::size_t kMaximumEllipsoidDimension = 24;

std::unique_ptr<SteppedMethod> ellipsoid(Blackboard& blackboard);

}  // namespace duelfield
