#include "numeric/elimination.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "numeric/minimum_degree.hpp"

namespace duelfield {
namespace {

constexpr int kNone = -1;

std::span<const int> neighbours(const Adjacency& graph, int node) {
  return {graph.neighbours.data() + graph.starts[node],
          graph.neighbours.data() + graph.starts[node + 1]};
}

/// Two counting passes: the second, a transposition, drops repeats and leaves each list sorted.
Adjacency adjacency(int size, std::span<const Position> positions) {
  Adjacency raw{std::vector<int>(size + 1, 1), {}};
  for (const auto& [row, column] : positions) {
    raw.starts[row] += static_cast<int>(row != column);
    raw.starts[column] += static_cast<int>(row != column);
  }
  std::exclusive_scan(raw.starts.begin(), raw.starts.end(), raw.starts.begin(), 0);
  raw.neighbours.resize(raw.starts.back());
  std::vector<int> next = raw.starts;
  for (int node = 0; node < size; ++node) {
    raw.neighbours[next[node]++] = node;
  }
  for (const auto& [row, column] : positions) {
    if (row != column) {
      raw.neighbours[next[row]++] = static_cast<int>(column);
      raw.neighbours[next[column]++] = static_cast<int>(row);
    }
  }
  std::vector<int> sorted(raw.neighbours.size());
  next = raw.starts;
  for (int node = 0; node < size; ++node) {
    for (const int other : neighbours(raw, node)) {
      if (next[other] == raw.starts[other] || sorted[next[other] - 1] != node) {
        sorted[next[other]++] = node;
      }
    }
  }
  Adjacency graph{{0}, {}};
  for (int node = 0; node < size; ++node) {
    graph.neighbours.insert(graph.neighbours.end(), sorted.begin() + raw.starts[node],
                            sorted.begin() + next[node]);
    graph.starts.push_back(static_cast<int>(graph.neighbours.size()));
  }
  return graph;
}

/// The elimination tree and the factor's column lengths, both indexed by rank.
struct Tree {
  std::vector<int> parent;
  std::vector<int> length;
};

// Row i of the factor is the union of the tree's paths from i's earlier neighbours up to i.
Tree elimination_tree(const Adjacency& graph, const std::vector<int>& order) {
  const int size = static_cast<int>(order.size());
  std::vector<int> rank(size);
  for (int i = 0; i < size; ++i) {
    rank[order[i]] = i;
  }
  Tree tree{std::vector<int>(size, kNone), std::vector<int>(size, 1)};
  std::vector<int> visited(size, kNone);
  for (int i = 0; i < size; ++i) {
    for (const int other : neighbours(graph, order[i])) {
      for (int j = rank[other]; j < i && visited[j] != i; j = tree.parent[j]) {
        visited[j] = i;
        ++tree.length[j];
        if (tree.parent[j] == kNone) {
          tree.parent[j] = i;
        }
      }
    }
  }
  return tree;
}

/// Renumbers so that every subtree is contiguous, which leaves the factor's size unchanged.
void postorder(std::vector<int>& order, Tree& tree) {
  const int size = static_cast<int>(order.size());
  std::vector<int> descendants(size, 1);
  for (int i = 0; i < size; ++i) {
    if (tree.parent[i] != kNone) {
      descendants[tree.parent[i]] += descendants[i];
    }
  }
  std::vector<int> place(size);
  std::vector<int> free_below(size);
  int free_for_roots = size;
  const std::vector<int> old_order = order;
  const Tree old = tree;
  for (int i = size; i-- > 0;) {
    int& end = old.parent[i] == kNone ? free_for_roots : free_below[old.parent[i]];
    place[i] = free_below[i] = end - 1;
    end -= descendants[i];
    order[place[i]] = old_order[i];
    tree.parent[place[i]] = old.parent[i] == kNone ? kNone : place[old.parent[i]];
    tree.length[place[i]] = old.length[i];
  }
}

/// Groups chains of pivots, and accepts a few explicit zeros for the sake of wider fronts.
std::vector<Front> group_pivots(const Tree& tree) {
  constexpr std::size_t kAlwaysWorthJoining = 8;
  constexpr double kLeastFill = 0.85;
  std::vector<Front> fronts;
  double needed = 0;
  for (std::size_t j = 0; j < tree.parent.size(); ++j) {
    bool joins = j > 0 && tree.parent[j - 1] == static_cast<int>(j);
    if (joins && tree.length[j] + 1 != tree.length[j - 1]) {
      const auto width = static_cast<double>(fronts.back().width + 1);
      const double stored = width * tree.length[j] + width * (width - 1) / 2;
      joins = fronts.back().width < kAlwaysWorthJoining ||
              needed + tree.length[j] >= kLeastFill * stored;
    }
    if (!joins) {
      fronts.emplace_back().first = j;
      needed = 0;
    }
    ++fronts.back().width;
    needed += tree.length[j];
  }
  return fronts;
}

void find_rows(const Adjacency& graph, const std::vector<int>& order, Elimination& plan) {
  std::vector<std::size_t> seen_by(order.size(), plan.fronts.size());
  std::vector<std::uint32_t> local(order.size());
  std::vector<Front*> waiting;  // Fronts whose parent is yet to come.
  for (std::size_t index = 0; index < plan.fronts.size(); ++index) {
    Front& front = plan.fronts[index];
    const std::size_t end = front.first + front.width;
    const auto touch = [&](std::uint32_t row) {
      if (row >= end && std::exchange(seen_by[row], index) != index) {
        front.below.push_back(row);
      }
    };
    for (std::size_t pivot = front.first; pivot < end; ++pivot) {
      for (const int other : neighbours(graph, order[pivot])) {
        touch(plan.rank[other]);
      }
      local[pivot] = static_cast<std::uint32_t>(pivot - front.first);
    }
    auto child = waiting.end();
    for (; child != waiting.begin() && child[-1]->below.front() < end; --child) {
      std::for_each(child[-1]->below.begin(), child[-1]->below.end(), touch);
    }
    std::sort(front.below.begin(), front.below.end());
    for (std::size_t i = 0; i < front.below.size(); ++i) {
      local[front.below[i]] = static_cast<std::uint32_t>(front.width + i);
    }
    front.children = static_cast<std::size_t>(waiting.end() - child);
    for (std::size_t i = 0; i < front.children; ++i, waiting.pop_back()) {
      for (const std::uint32_t row : waiting.back()->below) {
        waiting.back()->in_parent.push_back(local[row]);
      }
    }
    if (!front.below.empty()) {
      waiting.push_back(&front);
    }
  }
}

void lay_out(std::span<const Position> positions, Elimination& plan) {
  std::vector<const Front*> owner;
  for (Front& front : plan.fronts) {
    front.offset = plan.factor_size;
    plan.factor_size += front.height() * front.width;
    for (std::size_t j = 0; j < front.width; ++j) {
      plan.operations += static_cast<double>((front.height() - j) * (front.height() - j)) / 2;
      owner.push_back(&front);
    }
  }
  plan.slots.reserve(positions.size());
  for (const Position& position : positions) {
    const auto [column, row] = std::minmax(plan.rank[position.row], plan.rank[position.column]);
    const Front& front = *owner[column];
    std::size_t local = row - front.first;
    if (local >= front.width) {
      const auto found = std::lower_bound(front.below.begin(), front.below.end(), row);
      local = front.width + static_cast<std::size_t>(found - front.below.begin());
    }
    plan.slots.push_back(front.offset + (column - front.first) * front.height() + local);
  }
}

}  // namespace

Elimination plan_elimination(std::size_t size, std::span<const Position> positions) {
  const Adjacency graph = adjacency(static_cast<int>(size), positions);
  std::vector<int> order = minimum_degree_order(graph);
  Tree tree = elimination_tree(graph, order);
  postorder(order, tree);
  Elimination plan;
  plan.rank.resize(size);
  for (std::uint32_t i = 0; i < size; ++i) {
    plan.rank[order[i]] = i;
  }
  plan.fronts = group_pivots(tree);
  find_rows(graph, order, plan);
  lay_out(positions, plan);
  return plan;
}

}  // namespace duelfield
