// A security game. The defender, player 1, covers targets within a budget. The attacker picks one
// target, and takes its value from the defender unless it is covered.
//
// The defender's action is a 0 or 1 per target, with 1 for covered. It embeds as the targets left
// exposed, which makes the payoff matrix diagonal. The defender's oracle is a knapsack problem, and
// only approximate.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <duelfield/kit/choice.hpp>
#include <duelfield/kit/numbers.hpp>

#include "knapsack.hpp"

namespace duelfield::games {
namespace {

constexpr int kDefender = 0;
constexpr std::size_t kMaximumTargets = 1000;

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

class Security : public Game,
                 public WithRelaxation,
                 public WithEnumerator,
                 public WithDirectPayoff,
                 public WithDisplay {
 public:
  static Description describe() {
    const auto per_target = [](const char* name, const char* help) {
      return Parameter::number(name, help)
          .list(1, kMaximumTargets)
          .at_least(0)
          .at_most(kit::kMaximumMagnitude)
          .required();
    };
    return {
        .name = "security",
        .summary = "A defender covers targets within a budget; an attacker picks one",
        .rules =
            "Player 1, the defender, covers any targets whose costs together fit the budget. "
            "Player 2, the attacker, picks one target. If it is not covered, the defender loses "
            "its value to the attacker; otherwise the payoff is 0.\n\n"
            "The defender's action has a 1 for each covered target and a 0 for each other: "
            "[1, 0, 1]. The attacker's is a target's index. Names are accepted too.",
        .parameters =
            {per_target("values", "What the defender loses with each target."),
             per_target("costs", "What it costs to cover each target."),
             Parameter::number("budget", "The most that the defender may spend.")
                 .at_least(0)
                 .at_most(kit::kMaximumMagnitude)
                 .required(),
             Parameter::text("names", "A name for each target.").list(1, kMaximumTargets)},
        .thread_safe = true};
  }

  explicit Security(const Value& parameters)
      : values_(parameters["values"].numbers()),
        costs_(parameters["costs"].numbers()),
        budget_(parameters["budget"].number()),
        targets_(kit::read_names(parameters, "names", values_.size(), "target")) {
    if (costs_.size() != size()) {
      throw InputError("costs", "has " + std::to_string(costs_.size()) +
                                    " entries, but 'values' has " + std::to_string(size()));
    }
    for (const double cost : costs_) {
      units_.push_back(in_units(cost, budget_));
    }
  }

  std::size_t dimension(int /*player*/) const override { return size(); }

  SparseVector embed(int player, const Action& action) const override {
    if (player != kDefender) {
      return kit::Choice::embed(action);
    }
    SparseVector exposed;
    for (std::size_t target = 0; target < size(); ++target) {
      if (action[target] == 0) {
        exposed.push_back({target, 1});
      }
    }
    return exposed;
  }

  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.range(-std::ranges::max(values_), 0);
    for (std::size_t target = 0; target < size(); ++target) {
      matrix.entry(target, target, -values_[target]);
    }
  }

  Response best_response(int player, const std::vector<double>& objective,
                         double accuracy) const override {
    if (player != kDefender) {
      return {kit::Choice::best(objective)};
    }
    std::vector<KnapsackItem> items;
    for (std::size_t target = 0; target < size(); ++target) {
      items.push_back({units_[target], -objective[target]});
    }
    const Packing packing = pack(items, kCapacity, accuracy);
    return {Action(packing.taken.begin(), packing.taken.end()), packing.error};
  }

  Value write_action(int player, const Action& action) const override {
    return player == kDefender ? Value(action) : Value(action[0]);
  }

  Action read_action(int player, const Value& written) const override {
    if (player != kDefender) {
      return targets_.read(written);
    }
    kit::expect_list(written, size(), "zeros and ones");
    Action covered;
    std::int64_t units = 0;
    double cost = 0;
    for (std::size_t target = 0; target < size(); ++target) {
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

  /// The budget holds in expectation, and no more targets are covered than the cheapest allow.
  void relax(int player, ConstraintBuilder& constraints) const override {
    if (player != kDefender) {
      return targets_.relax(constraints);
    }
    SparseVector exposed;
    SparseVector saved;
    std::int64_t overspent = -kCapacity;
    for (std::size_t target = 0; target < size(); ++target) {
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
      constraints.at_least(exposed, static_cast<double>(size() - most_covered()));
    }
  }

  /// Counts in binary, and carries past every target that does not fit.
  std::vector<Action> enumerate(int player, std::size_t limit) const override {
    if (player != kDefender) {
      return targets_.enumerate(limit);
    }
    std::vector<Action> actions;
    Action covered(size());
    std::int64_t room = kCapacity;
    for (std::size_t target = 0; target < size() && actions.size() < limit;) {
      actions.push_back(covered);
      for (target = 0; target < size() && (covered[target] == 1 || units_[target] > room);
           ++target) {
        room += covered[target] == 1 ? units_[target] : 0;
        covered[target] = 0;
      }
      if (target < size()) {
        covered[target] = 1;
        room -= units_[target];
      }
    }
    return actions;
  }

  double payoff(const Action& covered, const Action& attack) const override {
    const std::size_t target = kit::Choice::index(attack);
    return covered[target] == 1 ? 0 : -values_[target];
  }

  Value views(int player, const Mixture& strategy) const override {
    const std::string event = player == kDefender ? "covered" : "attacked";
    std::vector<double> chances(size());
    for (const auto& [probability, action] : strategy) {
      for (std::size_t target = 0; player == kDefender && target < size(); ++target) {
        chances[target] += probability * action[target];
      }
      if (player != kDefender) {
        chances[kit::Choice::index(action)] += probability;
      }
    }
    Value rows = Value::list();
    for (std::size_t target = 0; target < size(); ++target) {
      rows.push_back(Value::list(
          {targets_.names()[target], values_[target], costs_[target], chances[target]}));
    }
    const std::string title = "Chance that each target is " + event;
    return Value::list({table_view(title, {"Target", "Value", "Cost", "Chance"}, rows),
                        distribution_view(title, {"Target", targets_.names()}, chances)});
  }

  Value action_text(int player, const Action& action) const override {
    if (player != kDefender) {
      return targets_.name(action);
    }
    std::vector<std::string> covered;
    for (std::size_t target = 0; target < size(); ++target) {
      if (action[target] == 1) {
        covered.push_back(targets_.names()[target]);
      }
    }
    return covered.empty() ? "nothing" : kit::joined(covered, ", ");
  }

  Value column_names(int player) const override {
    return player == kDefender ? Value(targets_.names()) : Value();
  }

 private:
  std::size_t size() const { return values_.size(); }

  std::size_t most_covered() const {
    std::vector<std::int64_t> cheapest_first = units_;
    std::ranges::sort(cheapest_first);
    std::size_t count = 0;
    for (std::int64_t room = kCapacity; count < size() && cheapest_first[count] <= room; ++count) {
      room -= cheapest_first[count];
    }
    return count;
  }

  std::vector<double> values_;
  std::vector<double> costs_;
  double budget_;
  kit::Choice targets_;
  std::vector<std::int64_t> units_;
};

}  // namespace
}  // namespace duelfield::games

DUELFIELD_PLUGIN(duelfield::games::Security)
