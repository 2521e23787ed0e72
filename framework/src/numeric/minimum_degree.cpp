#include "numeric/minimum_degree.hpp"

#include <Eigen/OrderingMethods>
#include <algorithm>

namespace duelfield {

std::vector<int> minimum_degree_order(const Adjacency& graph) {
  const auto size = static_cast<Eigen::Index>(graph.starts.size()) - 1;
  Eigen::SparseMatrix<char> pattern(size, size);
  pattern.resizeNonZeros(static_cast<Eigen::Index>(graph.neighbours.size()));
  std::copy(graph.starts.begin(), graph.starts.end(), pattern.outerIndexPtr());
  std::copy(graph.neighbours.begin(), graph.neighbours.end(), pattern.innerIndexPtr());
  std::fill_n(pattern.valuePtr(), graph.neighbours.size(), 1);
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().data(), order.indices().data() + size};
}

}  // namespace duelfield
