// The paper's membership oracle, and its way back from marginals to a mixed strategy.
#pragma once

#include <optional>
#include <vector>

#include "solver/ellipsoid/strategy_polytope.hpp"

namespace duelfield::paper {

struct Membership {
  /// Holds the whole polytope but not the point, if the point is outside.
  std::optional<HalfSpace> separator;
  /// What the hyperplane oracle returned. With no separator, their hull comes within about the
  /// resolution of the point.
  std::vector<Vertex> vertices_met;
};

/// A point within `resolution` of the polytope may count as inside.
Membership test_membership(const StrategyPolytope& polytope, const Point& point, double resolution);

/// The mixture of at most dimension + 1 of `vertices` that comes closest to `point`. It is empty if
/// the LP solver fails.
Mixture decompose(const Point& point, const std::vector<Vertex>& vertices);

}  // namespace duelfield::paper
