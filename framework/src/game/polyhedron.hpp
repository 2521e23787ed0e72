#pragma once

#include <cstddef>
#include <duelfield/strategy.hpp>
#include <vector>

#include "base/interval.hpp"

namespace duelfield {

/// Linear constraints on a player's coordinates, which come first, and on any extra variables.
struct Polyhedron {
  struct Row {
    SparseVector terms;  ///< Sorted, each variable at most once.
    Interval range;
  };
  std::vector<Interval> bounds;  ///< One per variable.
  std::vector<Row> rows;
};

/// One flag per coordinate.
using CoordinateSet = std::vector<unsigned char>;

}  // namespace duelfield
