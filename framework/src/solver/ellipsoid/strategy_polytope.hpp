#pragma once

#include <cstddef>
#include <vector>

#include "solver/ellipsoid/point.hpp"
#include "solver/search.hpp"

namespace duelfield::paper {

struct Vertex {
  Action action;
  Point point;
  double error = 0;  ///< The oracle's, in the units of the objective that found this vertex.
};

/// One player's polytope of marginals, known only through the oracle, in coordinates that make it
/// full-dimensional and round: marginals = origin + sum of z[i] * edges[i], where each edge leads
/// to a vertex. It therefore holds the unit simplex, and no vertex has a coordinate far above 1,
/// whatever the signs and sizes of the embedding. The ellipsoid method needs both facts.
class StrategyPolytope {
 public:
  StrategyPolytope(Search& search, int player);

  std::size_t dimension() const { return edges_.size(); }
  /// Of a ball around the origin that holds the polytope.
  double outer_radius() const;
  /// Of a ball inside it.
  double inner_radius() const;

  Point marginals(const Point& z) const { return combined(origin_, z, edges_); }
  /// A linear function of the marginals as one of z, less its value at the origin.
  Point slope(const Point& objective) const { return applied(edges_, objective); }
  /// The vertex that is furthest in `direction`. Polls the search.
  Vertex furthest(const Point& direction, double accuracy) const;

 private:
  /// The oracle's answer, with its marginals as the point.
  Vertex ask(const Point& objective, double accuracy) const;
  /// From the origin to the vertex where `functional` differs most.
  Vertex longest_edge(const Point& functional, double accuracy) const;
  void start_from_bounding_box();
  /// Replaces edge i by one whose coordinate i exceeds `least`, if there is one.
  bool lengthen(std::size_t i, double least);

  Search& search_;
  int player_;
  Point origin_;
  std::vector<Point> edges_;
  std::vector<Point> functionals_;  ///< z[i] = functionals[i] . (marginals - origin).
  double largest_error_ = 0;        ///< Of the oracle, on any coordinate of z.
};

}  // namespace duelfield::paper
