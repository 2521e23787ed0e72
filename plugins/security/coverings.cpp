#include "coverings.hpp"

#include <algorithm>
#include <cmath>
#include <duelfield/kit/names.hpp>
#include <utility>

#include "knapsack.hpp"

namespace duelfield::games {
namespace {

// Costs are counted in whole units, so that their sum does not depend on its order. The capacity
// exceeds the budget by about 1e-12 of it, so that costs of 0.1 and 0.2 fit a budget of 0.3.
constexpr std::int64_t kUnitsInBudget = std::int64_t{1} << 50;
constexpr std::int64_t kCapacity = kUnitsInBudget + (kUnitsInBudget >> 40);
constexpr std::int64_t kUnaffordable = 2 * kUnitsInBudget;

std::int64_t in_units(double cost, double budget) {
  if (cost >= 2 * budget) {
    return cost > 0 ? kUnaffordable : 0;
  }
  return std::llround(cost / budget * kUnitsInBudget);
}

}  // namespace

Coverings::Coverings(std::vector<double> costs, double budget)
    : costs_(std::move(costs)), budget_(budget) {
  for (const double cost : costs_) {
    units_.push_back(in_units(cost, budget_));
  }
}

SparseVector Coverings::embed(const Action& covered) const {
  SparseVector exposed;
  for (std::size_t target = 0; target < dimension(); ++target) {
    if (covered[target] == 0) {
      exposed.push_back({target, 1});
    }
  }
  return exposed;
}

Response Coverings::best(const std::vector<double>& objective, double accuracy) const {
  std::vector<KnapsackItem> items;
  for (std::size_t target = 0; target < dimension(); ++target) {
    items.push_back({units_[target], -objective[target]});
  }
  const Packing packing = pack(items, kCapacity, accuracy);
  return {Action(packing.taken.begin(), packing.taken.end()), packing.error};
}

Action Coverings::read(const Value& written) const {
  kit::expect_list(written, dimension(), "zeros and ones");
  Action covered;
  std::int64_t units = 0;
  double cost = 0;
  for (std::size_t target = 0; target < dimension(); ++target) {
    const bool is_covered = written[target].index(2) == 1;
    covered.push_back(is_covered ? 1 : 0);
    units += is_covered ? units_[target] : 0;
    cost += is_covered ? costs_[target] : 0;
  }
  if (units > kCapacity) {
    throw InputError("the covered targets cost " + number_text(cost) + ", over the budget of " +
                     number_text(budget_));
  }
  return covered;
}

void Coverings::relax(ConstraintBuilder& constraints) const {
  SparseVector exposed;
  SparseVector saved;
  std::int64_t overspent = -kCapacity;
  for (std::size_t target = 0; target < dimension(); ++target) {
    const bool affordable = units_[target] <= kCapacity;
    constraints.bounds(target, affordable ? 0 : 1, 1);
    exposed.push_back({target, 1});
    if (affordable) {
      saved.push_back({target, static_cast<double>(units_[target]) / kUnitsInBudget});
      overspent += units_[target];
    }
  }
  if (overspent > 0) {
    constraints.at_least(saved, static_cast<double>(overspent) / kUnitsInBudget);
    constraints.at_least(exposed, static_cast<double>(dimension() - most_covered()));
  }
}

// Counts in binary, and carries past every target that does not fit.
std::vector<Action> Coverings::enumerate(std::size_t limit) const {
  std::vector<Action> actions;
  Action covered(dimension());
  std::int64_t room = kCapacity;
  for (std::size_t target = 0; target < dimension() && actions.size() < limit;) {
    actions.push_back(covered);
    for (target = 0; target < dimension() && (covered[target] == 1 || units_[target] > room);
         ++target) {
      room += covered[target] == 1 ? units_[target] : 0;
      covered[target] = 0;
    }
    if (target < dimension()) {
      covered[target] = 1;
      room -= units_[target];
    }
  }
  return actions;
}

std::size_t Coverings::most_covered() const {
  std::vector<std::int64_t> cheapest_first = units_;
  std::ranges::sort(cheapest_first);
  std::size_t count = 0;
  for (std::int64_t room = kCapacity; count < dimension() && cheapest_first[count] <= room;
       ++count) {
    room -= cheapest_first[count];
  }
  return count;
}

}  // namespace duelfield::games
