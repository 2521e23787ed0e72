// The defender's actions: the sets of targets that the budget can cover.
//
// An action is a 0 or 1 per target, with 1 for covered. It embeds as the targets left exposed,
// which makes the payoff matrix diagonal. The oracle is a knapsack problem, and only approximate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <duelfield/builders.hpp>
#include <duelfield/value.hpp>
#include <vector>

namespace duelfield::games {

class Coverings {
 public:
  Coverings(std::vector<double> costs, double budget);

  const std::vector<double>& costs() const { return costs_; }

  std::size_t dimension() const { return costs_.size(); }
  SparseVector embed(const Action& covered) const;
  Response best(const std::vector<double>& objective, double accuracy) const;
  Action read(const Value& written) const;
  /// The budget holds in expectation, and no more targets are covered than the cheapest allow.
  void relax(ConstraintBuilder& constraints) const;
  std::vector<Action> enumerate(std::size_t limit) const;

 private:
  std::size_t most_covered() const;

  std::vector<double> costs_;
  double budget_;
  std::vector<std::int64_t> units_;
};

}  // namespace duelfield::games
