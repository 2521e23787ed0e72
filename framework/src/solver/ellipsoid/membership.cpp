#include "solver/ellipsoid/membership.hpp"

#include <algorithm>
#include <utility>

#include "lp/linear_program.hpp"
#include "solver/ellipsoid/shrinking_ellipsoid.hpp"

namespace duelfield::paper {

// The inner ellipsoid search looks for a normal a, of length at most 1, with
// a . (point - v) >= resolution at every vertex v. The paper's HyperplaneOracle finds the vertex
// that breaks this most, which also gives the best offset for a: that needs no variable of its own.
Membership test_membership(const StrategyPolytope& polytope, const Point& point,
                           double resolution) {
  Membership result;
  ShrinkingEllipsoid normals(point.size(), 1, resolution / (2 * polytope.outer_radius()));
  while (!normals.exhausted()) {
    const Point& normal = normals.centre();
    if (const double length = norm(normal); length > 1) {
      normals.cut({normal, length});
      continue;
    }
    Vertex vertex = polytope.furthest(normal, resolution);
    const double limit = inner(normal, vertex.point) + vertex.error;
    if (inner(normal, point) > limit) {
      result.separator = HalfSpace{normal, limit};
      break;
    }
    normals.cut({moved(vertex.point, -1, point), -resolution});
    if (std::ranges::count(result.vertices_met, vertex.action, &Vertex::action) == 0) {
      result.vertices_met.push_back(std::move(vertex));
    }
  }
  return result;
}

// The paper's LP has one probability per action, and only the vertices that the ellipsoid search of
// its dual met can matter. That dual is the membership search. The point may lie just outside their
// hull, so the LP minimises the distance where the paper's asks for equality.
Mixture decompose(const Point& point, const std::vector<Vertex>& vertices) {
  LinearProgram program;
  for (const double coordinate : point) {
    program.add_row({coordinate, coordinate});
  }
  const std::size_t total = program.add_row({1, 1});
  for (const Vertex& vertex : vertices) {
    SparseVector column;
    for (std::size_t i = 0; i < point.size(); ++i) {
      column.push_back({i, vertex.point[i]});
    }
    column.push_back({total, 1});
    program.add_column(0, {}, column);
  }
  for (std::size_t i = 0; i < point.size(); ++i) {
    program.add_column(1, {}, {{i, 1}});
    program.add_column(1, {}, {{i, -1}});
  }
  Mixture strategy;
  if (program.solve()) {
    for (std::size_t v = 0; v < vertices.size(); ++v) {
      strategy.push_back({program.solution()[v], vertices[v].action});
    }
  }
  return strategy;
}

}  // namespace duelfield::paper
