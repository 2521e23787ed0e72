#pragma once

#include <cstddef>
#include <duelfield/builders.hpp>
#include <duelfield/strategy.hpp>
#include <vector>

namespace duelfield {

struct Interval {
  double lower = 0;
  double upper = kInfinity;
};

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
