#include "numeric/minimum_degree.hpp"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <chrono>
#include <future>
#include <system_error>
#include <thread>

namespace duelfield {
namespace {

// A graph with fewer entries is ordered within a few tenths of a second.
constexpr std::size_t kLongWait = 1'000'000;

std::vector<int> order_by_eigen(const Adjacency& graph) {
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

}  // namespace

// Eigen's routine cannot be interrupted. So a long run gets a thread and a graph of its own, and if
// `poll` throws, it is left to finish unheeded.
std::vector<int> minimum_degree_order(const Adjacency& graph, const std::function<void()>& poll) {
  if (graph.neighbours.size() < kLongWait) {
    return order_by_eigen(graph);
  }
  std::packaged_task<std::vector<int>()> task([graph] { return order_by_eigen(graph); });
  std::future<std::vector<int>> order = task.get_future();
  try {
    std::thread(std::move(task)).detach();
  } catch (const std::system_error&) {
    return order_by_eigen(graph);
  }
  while (order.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout) {
    poll();
  }
  return order.get();
}

}  // namespace duelfield
