#include "numeric/minimum_degree.hpp"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <climits>

namespace {

constexpr unsigned kHookCallsPerPoll = 64;

struct Watch {
  const std::function<void()>* poll = nullptr;
  unsigned calls = 0;
};
thread_local Watch watch;

}  // namespace

// Eigen's ordering takes no callback, but at every pivot it calls this function, which restarts its
// visit marks before they overflow. This version of it also polls.
template <>
int Eigen::internal::cs_wclear<int>(int mark, int most_added, int* marks, int size) {
  if (++watch.calls % kHookCallsPerPoll == 0) {
    (*watch.poll)();
  }
  constexpr int kFirstMark = 2;
  if (mark >= kFirstMark && mark <= INT_MAX - most_added) {
    return mark;
  }
  std::transform(marks, marks + size, marks, [](int old) { return old != 0 ? 1 : 0; });
  return kFirstMark;
}

namespace duelfield {

std::vector<int> minimum_degree_order(const Adjacency& graph, const std::function<void()>& poll) {
  const auto size = static_cast<Eigen::Index>(graph.starts.size()) - 1;
  Eigen::SparseMatrix<char> pattern(size, size);
  pattern.resizeNonZeros(static_cast<Eigen::Index>(graph.neighbours.size()));
  std::copy(graph.starts.begin(), graph.starts.end(), pattern.outerIndexPtr());
  std::copy(graph.neighbours.begin(), graph.neighbours.end(), pattern.innerIndexPtr());
  std::fill_n(pattern.valuePtr(), graph.neighbours.size(), 1);
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  watch = {&poll};
  Eigen::AMDOrdering<int>()(pattern.selfadjointView<Eigen::Lower>(), order);
  return {order.indices().data(), order.indices().data() + size};
}

}  // namespace duelfield
