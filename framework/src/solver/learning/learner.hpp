// One player's relaxation over a working set, learnt from the oracle.
//
// Equations. For each equation that the actions so far have in common, the oracle maximises and
// minimises the left side. Either an action breaks it, or it holds. That is about one call for each
// coordinate, and gives the affine hull.
//
// Inequalities. A capacity or a budget that may be left unused is no equation, but it is one among
// the actions that are worth playing. So the same is done with best replies alone: to opponents
// drawn at random, with a coordinate or two forced. Each of their equations that the oracle can
// break in only one direction is a valid inequality.
//
// A wrong row costs only time, and a reply that contradicts one mends it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "solver/decomposition/peel.hpp"
#include "solver/learning/affine_hull.hpp"
#include "solver/learning/prober.hpp"

namespace duelfield {

class Learner {
 public:
  /// Gives the marginals of a plausible opponent, a different one each time.
  using Opponents = std::function<std::vector<double>(Random&)>;

  struct Lesson {
    Polyhedron polyhedron;  ///< By rank, in the set's frame.
    std::size_t equations = 0;
    std::size_t inequalities = 0;
    std::size_t bounds = 0;
    double calls = 0;
    double cost = 0;  ///< See cost.hpp.
  };

  Learner(Search& search, int player) : search_(search), player_(player), random_(0, "learner") {}

  /// The set may have grown since the last call. Throws MethodFailure if no action keeps to it.
  Lesson learn(WorkingSet& set, const Opponents& opponents);
  /// Makes the next lesson look for inequalities afresh.
  void seek_inequalities();
  /// Whether the last such search found any that it did not have.
  bool found_inequalities() const { return found_inequalities_; }
  /// Makes later lessons hold for this point, in the set's frame. Says whether the last did not.
  bool admit(SparseVector point);

 private:
  void learn_equations(Prober& prober);
  bool probe(Prober& prober, AffineHull& hull, std::size_t name);
  void learn_frontier(Prober& prober, const Opponents& opponents);
  void prefer_replies(Prober& prober, const Opponents& opponents);
  std::vector<SparseVector> sparse_equations(const AffineHull& hull, const Prober& prober);
  void learn_inequalities(Prober& prober);
  void add_bounds(Prober& prober, Lesson& lesson);

  Search& search_;
  int player_;
  Random random_;
  std::optional<AffineHull> hull_;      ///< Of all actions.
  std::optional<AffineHull> frontier_;  ///< Of the best replies.
  bool seeks_inequalities_ = false;
  bool found_inequalities_ = false;
  std::vector<Cut> inequalities_;  ///< By coordinate. Those of the present frontier come last.
  std::size_t of_earlier_frontiers_ = 0;
  std::vector<SparseVector> admitted_;  ///< Not yet in the hull.
  bool is_binary_ = true;
  bool is_signed_ = false;                  ///< Some point had a negative coordinate.
  std::map<std::size_t, Interval> ranges_;  ///< By coordinate, where the oracle was asked.
  std::size_t learnt_size_ = 0;
  double arithmetic_ = 0;
};

}  // namespace duelfield
