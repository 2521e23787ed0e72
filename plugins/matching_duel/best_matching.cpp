// LEMON's blossom algorithm, on whole numbers and on few of the edges.
//
// It first runs on a few promising edges per node. Its duals then price all the others: if none
// gains more than the duals of its ends and of the blossoms around both, the matching is the best
// in the whole graph. Otherwise the worst offenders join, and it runs again.
//
// Boost.Graph's maximum_weighted_matching would save a dependency, but before Boost 1.88 it hangs
// or errs on graphs of six nodes.
#include "best_matching.hpp"

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <type_traits>

namespace duelfield::games {
namespace {

using Whole = std::int64_t;
using Weights = lemon::SmartGraph::EdgeMap<Whole>;
using PerfectSolver = lemon::MaxWeightedPerfectMatching<lemon::SmartGraph, Weights>;
using AnySolver = lemon::MaxWeightedMatching<lemon::SmartGraph, Weights>;
static_assert(PerfectSolver::dualScale == AnySolver::dualScale);

/// Edges per node in the first round. It doubles each round, so there are few rounds.
constexpr std::size_t kFirstQuota = 4;

/// Gains as whole numbers of a unit, which is a power of two, and so loses nothing itself.
struct Rounded {
  std::vector<Whole> whole;
  std::vector<double> rest;  ///< What each gain has beyond that, in units: at most a half.
  int unit_exponent = 0;
};

/// Duals reach a small multiple of nodes * largest gain, which must fit in 63 bits. That leaves
/// the gains 49 bits on 200 nodes.
constexpr int kBits = 56;

Rounded rounded(const std::vector<double>& gains, std::size_t nodes, int bits) {
  double largest = 0;
  for (const double gain : gains) {
    largest = std::max(largest, std::abs(gain));
  }
  Rounded result;
  std::frexp(largest, &result.unit_exponent);
  result.unit_exponent -= bits - std::ilogb(static_cast<double>(nodes));
  for (const double gain : gains) {
    const double units = std::ldexp(gain, -result.unit_exponent);
    result.whole.push_back(std::llrint(units));
    result.rest.push_back(units - static_cast<double>(result.whole.back()));
  }
  return result;
}

/// No matching beats `found` in whole units, so another gains only by its rests. Share each edge's
/// between its ends: a node can then gain no more than its best share, less the one that it has.
double rounding_error(const std::vector<Edge>& edges, const Rounded& gains, const Matching& found,
                      std::size_t nodes) {
  std::vector<double> own(gains.rest.begin() + static_cast<std::ptrdiff_t>(edges.size()),
                          gains.rest.end());
  own.resize(nodes, -1);  // If nodes cannot stay single.
  std::vector<double> best = own;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (const std::size_t node : {edges[i].u, edges[i].v}) {
      best[node] = std::max(best[node], gains.rest[i] / 2);
    }
  }
  for (const std::size_t i : found) {
    own[edges[i].u] = own[edges[i].v] = gains.rest[i] / 2;
  }
  double error = 0;
  for (std::size_t node = 0; node < nodes; ++node) {
    error += best[node] - own[node];
  }
  return std::ldexp(error, gains.unit_exponent);
}

/// The dual solution. Blossoms nest, and LEMON lists each before those around it.
class Duals {
 public:
  template <class Solver>
  Duals(const Solver& solver, std::size_t nodes)
      : outside_(solver.blossomNum()),
        innermost_(nodes, outside_),
        parent_(outside_, outside_),
        around_(outside_ + 1) {
    for (std::size_t node = 0; node < nodes; ++node) {
      of_node_.push_back(solver.nodeValue(lemon::SmartGraph::nodeFromId(static_cast<int>(node))));
    }
    for (int blossom = outside_; blossom-- > 0;) {
      for (typename Solver::BlossomIt node(solver, blossom); node != lemon::INVALID; ++node) {
        int& innermost = innermost_[lemon::SmartGraph::id(lemon::SmartGraph::Node(node))];
        parent_[blossom] = innermost;
        innermost = blossom;
      }
      around_[blossom] = solver.blossomValue(blossom) + around_[parent_[blossom]];
    }
  }

  /// Positive if the edge breaks its dual constraint.
  Whole excess(const Edge& edge, Whole gain) const {
    const Whole over_nodes = AnySolver::dualScale * gain - of_node_[edge.u] - of_node_[edge.v];
    if (over_nodes <= 0) {
      return over_nodes;
    }
    int first = innermost_[edge.u];
    int second = innermost_[edge.v];
    while (first != second) {
      int& inner = first < second ? first : second;
      inner = parent_[inner];
    }
    return over_nodes - around_[first];
  }

 private:
  int outside_;  ///< Stands for the whole graph.
  std::vector<Whole> of_node_;
  std::vector<int> innermost_;
  std::vector<int> parent_;
  std::vector<Whole> around_;  ///< The duals of a blossom and of all that contain it.
};

/// Keeps the edges of the highest merit at each node.
class Shortlist {
 public:
  Shortlist(std::size_t nodes, std::size_t quota) : quota_(quota), best_(nodes) {}

  void offer(std::size_t index, const Edge& edge, Whole merit) {
    // Ties fall in a scattered order. By index, all nodes would choose the same few neighbours.
    const Entry entry{merit, (index + 1) * 0x9E3779B97F4A7C15U, index};
    for (const std::size_t node : {edge.u, edge.v}) {
      std::vector<Entry>& heap = best_[node];
      if (heap.size() == quota_) {
        if (!better(entry, heap.front())) {
          continue;
        }
        std::pop_heap(heap.begin(), heap.end(), better);
        heap.pop_back();
      }
      heap.push_back(entry);
      std::push_heap(heap.begin(), heap.end(), better);
    }
  }

  /// Returns whether any edge was new to the sorted list `chosen`.
  bool add_to(Matching& chosen) const {
    const std::size_t before = chosen.size();
    for (const std::vector<Entry>& heap : best_) {
      for (const Entry& entry : heap) {
        chosen.push_back(entry.index);
      }
    }
    std::sort(chosen.begin(), chosen.end());
    chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
    return chosen.size() > before;
  }

 private:
  struct Entry {
    Whole merit;
    std::uint64_t lot;
    std::size_t index;
  };
  static bool better(const Entry& a, const Entry& b) {
    return a.merit != b.merit ? a.merit > b.merit : a.lot > b.lot;
  }

  std::size_t quota_;
  std::vector<std::vector<Entry>> best_;
};

struct Solution {
  Matching matching;
  Duals duals;
};

template <class Solver>
Solution solve_on(const std::vector<std::size_t>& chosen, const std::vector<Edge>& edges,
                  const std::vector<Whole>& gains, std::size_t nodes) {
  lemon::SmartGraph graph;
  for (std::size_t node = 0; node < nodes; ++node) {
    graph.addNode();
  }
  for (const std::size_t index : chosen) {
    graph.addEdge(graph.nodeFromId(static_cast<int>(edges[index].u)),
                  graph.nodeFromId(static_cast<int>(edges[index].v)));
  }
  Weights weights(graph);
  for (lemon::SmartGraph::EdgeIt edge(graph); edge != lemon::INVALID; ++edge) {
    weights[edge] = gains[chosen[graph.id(edge)]];
  }
  Solver solver(graph, weights);
  if constexpr (std::is_same_v<Solver, AnySolver>) {
    solver.run();
  } else if (!solver.run()) {
    throw std::logic_error("LEMON found no perfect matching in a graph that has one");
  }
  Matching matching;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    if (solver.matching(graph.edgeFromId(static_cast<int>(i)))) {
      matching.push_back(chosen[i]);
    }
  }
  return {matching, Duals(solver, nodes)};
}

/// `chosen` are edges on which Solver can find a matching.
template <class Solver>
Matching solve_by_pricing(const std::vector<Edge>& edges, const std::vector<Whole>& whole,
                          std::size_t nodes, std::vector<std::size_t> chosen) {
  // An edge is promising if it comes close to the best gain at both its ends.
  std::vector<Whole> best(nodes, std::numeric_limits<Whole>::min());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    best[edges[i].u] = std::max(best[edges[i].u], whole[i]);
    best[edges[i].v] = std::max(best[edges[i].v], whole[i]);
  }
  Shortlist promising(nodes, kFirstQuota);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    promising.offer(i, edges[i], 2 * whole[i] - best[edges[i].u] - best[edges[i].v]);
  }
  promising.add_to(chosen);

  for (std::size_t quota = 2 * kFirstQuota;; quota = std::min(2 * quota, nodes)) {
    const Solution solution = solve_on<Solver>(chosen, edges, whole, nodes);
    Shortlist offenders(nodes, quota);
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (const Whole excess = solution.duals.excess(edges[i], whole[i]); excess > 0) {
        offenders.offer(i, edges[i], excess);
      }
    }
    if (!offenders.add_to(chosen)) {
      return solution.matching;
    }
  }
}

}  // namespace

BestMatching best_perfect_matching(const std::vector<Edge>& edges, const std::vector<double>& gains,
                                   const Matching& known) {
  const std::size_t nodes = 2 * known.size();
  const Rounded units = rounded(gains, nodes, kBits);
  const Matching found = solve_by_pricing<PerfectSolver>(edges, units.whole, nodes, known);
  return {found, rounding_error(edges, units, found, nodes)};
}

BestMatching best_matching(const std::vector<Edge>& edges, const std::vector<double>& gains) {
  const std::size_t nodes = gains.size() - edges.size();
  // An edge is worth its own gain, less those that its ends give up: a sum of three.
  const Rounded units = rounded(gains, nodes, kBits - 2);
  const Whole* single = units.whole.data() + edges.size();
  std::vector<Whole> net;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    net.push_back(units.whole[i] - single[edges[i].u] - single[edges[i].v]);
  }
  const Matching found = solve_by_pricing<AnySolver>(edges, net, nodes, {});
  return {found, rounding_error(edges, units, found, nodes)};
}

}  // namespace duelfield::games
