// The ways to spread a budget over fields, in whole amounts.
//
// An action lists the amount on each field. The embedding has one 0/1 coordinate for each field and
// each amount from 0 to the budget.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <duelfield/kit/detail/allocation_flow.hpp>
#include <duelfield/kit/detail/allocation_pruning.hpp>
#include <duelfield/kit/detail/exchanges.hpp>
#include <duelfield/plugin.hpp>
#include <limits>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace duelfield::kit {

class Allocations {
 public:
  struct Field {
    std::string name;
    int least = 0;
    int most = std::numeric_limits<int>::max();
    /// A hint for the formulation, which is solved fastest if both players give the same ones.
    double importance = 1;
  };
  enum class Spend { kAll, kAtMost };

  /// Throws InputError if the limits allow no allocation. Messages call the amounts `unit`.
  Allocations(int budget, std::vector<Field> fields, Spend spend = Spend::kAll,
              std::string unit = "units")
      : budget_{budget, spend == Spend::kAtMost},
        fields_(std::move(fields)),
        unit_(std::move(unit)) {
    narrow_limits();
    amounts_.resize(levels());
    std::iota(amounts_.begin(), amounts_.end(), 0);
  }
  /// On fields without limits, which are called "Field 1", "Field 2", ...
  Allocations(int budget, std::size_t fields, Spend spend = Spend::kAll)
      : Allocations(budget, unlimited(fields), spend) {}

  int budget() const { return budget_.amount; }
  /// With their limits narrowed to what some action reaches.
  const std::vector<Field>& fields() const { return fields_; }
  std::size_t coordinate(std::size_t field, int amount) const {
    return field * levels() + static_cast<std::size_t>(amount);
  }

  std::size_t dimension() const { return coordinate(fields_.size(), 0); }

  SparseVector embed(const Action& amounts) const {
    SparseVector embedding(fields_.size());
    for (std::size_t field = 0; field < fields_.size(); ++field) {
      embedding[field].index = coordinate(field, static_cast<int>(amounts[field]));
    }
    return embedding;
  }

  /// The oracle for an embedding of your own. `offers(field, offer)` is called for each field in
  /// turn, and calls `offer(amount, gain)` with ascending amounts. Gives the allocation of the most
  /// gain among those offered, if there is one. `expected` is about the number of offers.
  template <class Number, class Offers>
  std::optional<Action> best_among(const Offers& offers, std::size_t expected = 0) const {
    detail::OwnedMenu<Number> menu;
    menu.reserve(expected);
    for (std::size_t field = 0; field < fields_.size(); ++field) {
      offers(field, [&menu, least = fields_[field].least, most = fields_[field].most](
                        int amount, const Number& gain) {
        if (amount >= least && amount <= most) {
          menu.add(amount, gain);
        }
      });
      menu.end_field();
    }
    return best_of(menu.menu());
  }

  template <class Number>
  Action best(const std::vector<Number>& objective) const {
    detail::Menu<Number> menu;
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const int least = fields_[i].least;
      menu.push_back({&amounts_[least], &objective[coordinate(i, least)],
                      static_cast<std::size_t>(fields_[i].most - least + 1)});
    }
    return best_of(menu).value();
  }

  std::optional<Action> best_within(const SparseVector& objective) const {
    auto next = objective.begin();
    const auto offers = [&](std::size_t field, const auto& offer) {
      const std::size_t first = coordinate(field, 0);
      for (const std::size_t end = first + levels(); next != objective.end() && next->index < end;
           ++next) {
        offer(static_cast<int>(next->index - first), next->value);
      }
    };
    return best_among<double>(offers, objective.size());
  }

  /// Moves some or all of one field's amount to another.
  std::optional<Action> repair(const Action& amounts, const double* scores) const {
    // Equilibria often give a field up, and a move of random size would seldom find that.
    constexpr int kMovesPerEmptying = 8;
    const auto score = [&](std::size_t field, int amount) {
      return allows(field, amount) ? scores[coordinate(field, amount)] : -kInfinity;
    };
    const auto exchange = [](int first, int second, detail::Dice& dice) {
      const int total = first + second;
      const int kept = dice.below(kMovesPerEmptying) == 0 ? 0 : dice.below(total + 1);
      return dice.below(2) == 0 ? std::array{kept, total - kept} : std::array{total - kept, kept};
    };
    return detail::repair_by_exchanges(amounts, budget(), score, exchange);
  }

  Action read(const Value& written) const {
    if (!written.is_list() || written.size() != fields_.size()) {
      throw InputError("expected " + unit_ + " for each of " + std::to_string(fields_.size()) +
                       " fields, got " + written.brief());
    }
    for (std::size_t field = 0; field < fields_.size(); ++field) {
      if (!written[field].is_integer() || written[field].number() < 0) {
        throw InputError(fields_[field].name + ": expected a whole number of " + unit_ + ", got " +
                         written[field].brief());
      }
    }
    Action amounts = written.numbers();
    if (const double total = std::accumulate(amounts.begin(), amounts.end(), 0.0);
        budget_.is_ceiling ? total > budget() : total != budget()) {
      throw InputError("the " + unit_ + " total " + number_text(total) +
                       (budget_.is_ceiling ? ", more than " : " instead of ") +
                       std::to_string(budget()));
    }
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const Field& field = fields_[i];
      if (amounts[i] < field.least || amounts[i] > field.most) {
        throw InputError(field.name + ": the limits allow " + std::to_string(field.least) + " to " +
                         std::to_string(field.most) + " " + unit_ + ", not " +
                         number_text(amounts[i]));
      }
    }
    return amounts;
  }

  /// Each field's marginal is a distribution, and the budget holds in expectation.
  void relax(ConstraintBuilder& constraints) const {
    SparseVector spent;
    for (std::size_t field = 0; field < fields_.size(); ++field) {
      SparseVector mass;
      for (int amount = 0; amount <= budget(); ++amount) {
        const std::size_t index = coordinate(field, amount);
        if (allows(field, amount)) {
          mass.push_back({index, 1});
          spent.push_back({index, static_cast<double>(amount)});
        } else {
          constraints.bounds(index, 0, 0);
        }
      }
      constraints.equal(mass, 1);
    }
    constraints.between(spent, budget_.is_ceiling ? -kInfinity : budget(), budget());
  }

  double formulation_size(const std::vector<bool>& used) const {
    return flow_tree(used).variable_count();
  }

  void formulate(const std::vector<bool>& used, ConstraintBuilder& constraints) const {
    for (std::size_t index = 0; index < dimension(); ++index) {
      if (!used[index] || !allows(index / levels(), static_cast<int>(index % levels()))) {
        constraints.bounds(index, 0, 0);
      }
    }
    flow_tree(used).formulate(constraints);
  }

  /// In lexicographic order: each step adds one to the last field that can take it from those after
  /// it, or from what is unspent.
  std::vector<Action> enumerate(std::size_t limit) const {
    Action amounts(fields_.size());
    double unspent = budget();
    const auto fill_from = [&](std::size_t first) {
      for (std::size_t i = fields_.size(); i-- > first;) {
        const double more =
            budget_.is_ceiling ? 0 : std::min<double>(fields_[i].most - fields_[i].least, unspent);
        amounts[i] = fields_[i].least + more;
        unspent -= more;
      }
    };
    for (const Field& field : fields_) {
      unspent -= field.least;
    }
    fill_from(0);
    std::vector<Action> actions;
    while (actions.size() < limit) {
      actions.push_back(amounts);
      std::size_t i = fields_.size();
      while (i-- > 0 && (unspent == 0 || amounts[i] == fields_[i].most)) {
        unspent += amounts[i] - fields_[i].least;
      }
      if (i >= fields_.size()) {
        break;
      }
      ++amounts[i];
      --unspent;
      fill_from(i + 1);
    }
    return actions;
  }

  std::string coordinate_name(std::size_t index) const {
    return fields_[index / levels()].name + ": " + std::to_string(index % levels());
  }

 private:
  static std::vector<Field> unlimited(std::size_t count) {
    std::vector<Field> fields;
    for (std::size_t field = 1; field <= count; ++field) {
      fields.push_back({"Field " + std::to_string(field)});
    }
    return fields;
  }

  template <class Number>
  std::optional<Action> best_of(const detail::Menu<Number>& menu) const {
    const auto found = detail::best_allocation(menu, budget_);
    return found ? std::optional(Action(found->amounts.begin(), found->amounts.end()))
                 : std::nullopt;
  }

  std::size_t levels() const { return static_cast<std::size_t>(budget()) + 1; }
  bool allows(std::size_t field, int amount) const {
    return amount >= fields_[field].least && amount <= fields_[field].most;
  }

  /// What the other fields must and can take narrows each field's own range.
  void narrow_limits() {
    std::int64_t least_total = 0;
    std::int64_t most_total = 0;
    for (const Field& field : fields_) {
      if (field.least < 0 || field.least > field.most) {
        throw InputError(field.name + ": the limits " + std::to_string(field.least) + " and " +
                         std::to_string(field.most) + " must ascend from 0");
      }
      least_total += field.least;
      most_total += field.most;
    }
    const int required = budget_.is_ceiling ? 0 : budget();
    if (fields_.empty() || least_total > budget() || most_total < required) {
      throw InputError("no allocation of " + std::to_string(budget()) + " " + unit_ +
                       " keeps to the limits of the " + std::to_string(fields_.size()) + " fields");
    }
    for (Field& field : fields_) {
      const std::int64_t least = field.least;
      const std::int64_t most = field.most;
      field.least = static_cast<int>(std::max(least, required - (most_total - most)));
      field.most = static_cast<int>(std::min(most, budget() - (least_total - least)));
    }
  }

  detail::FlowTree flow_tree(const std::vector<bool>& used) const {
    std::vector<std::vector<detail::FlowTree::Leaf>> leaves(fields_.size());
    std::vector<double> weights;
    for (std::size_t field = 0; field < fields_.size(); ++field) {
      weights.push_back(fields_[field].importance);
      for (int amount = fields_[field].least; amount <= fields_[field].most; ++amount) {
        if (const std::size_t index = coordinate(field, amount); used[index]) {
          leaves[field].push_back({amount, index});
        }
      }
    }
    return {std::move(leaves), weights, budget(), budget_.is_ceiling};
  }

  detail::Budget budget_;
  std::vector<Field> fields_;
  std::string unit_;
  std::vector<int> amounts_;  ///< From 0 to the budget.
};

}  // namespace duelfield::kit
