// Questions to one player's oracle, over the actions that keep to a working set.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solver/marginals/working_set.hpp"
#include "solver/search.hpp"

namespace duelfield {

/// Its sparse vectors are by coordinate, in the set's frame, which it keeps up to date.
class Prober {
 public:
  /// It is valid until the set grows.
  Prober(Search& search, int player, WorkingSet& set);

  const WorkingSet& set() const { return set_; }
  std::size_t rank(std::size_t coordinate) const { return set_.rank_from(coordinate); }

  /// Breaks ties by these preferences, which are by rank, from now on.
  void prefer(std::vector<double> preferences);
  /// Likewise, for the actions that are most like this one.
  void prefer_near(const SparseVector& point, std::span<const std::size_t> unmet = {});
  /// Whether the coordinate is one of those `unmet`, and no answer has used it since.
  bool avoids(std::size_t coordinate) const { return is_avoided_[rank(coordinate)]; }
  /// The embedding of an action that maximises sign * direction.
  std::optional<SparseVector> maximise(const SparseVector& direction, double sign = 1);
  /// The most that sign * z[coordinate] takes over the whole game.
  double extreme(std::size_t coordinate, double sign);

  /// Whether every embedding so far was 0 or 1 throughout.
  bool is_binary() const { return is_binary_; }
  /// Whether any had a negative coordinate.
  bool is_signed() const { return is_signed_; }
  double calls() const { return calls_; }
  /// See cost.hpp.
  double cost() const { return calls_ * face_.oracle_cost(); }

 private:
  SparseVector express(const Action& action);

  Search& search_;
  int player_;
  WorkingSet& set_;
  Face face_;
  std::vector<double> objective_;  ///< The preferences, between calls.
  std::vector<bool> is_avoided_;   ///< By rank.
  double accuracy_;
  bool is_binary_ = true;
  bool is_signed_ = false;
  double calls_ = 0;
};

}  // namespace duelfield
