#pragma once

#include <functional>
#include <vector>

namespace duelfield {

/// A symmetric pattern, with both triangles and the diagonal, and no repeats.
struct Adjacency {
  std::vector<int> starts;
  std::vector<int> neighbours;
};

/// The unknowns in an order of elimination that keeps the factor sparse. `poll` may throw.
std::vector<int> minimum_degree_order(const Adjacency& graph, const std::function<void()>& poll);

}  // namespace duelfield
