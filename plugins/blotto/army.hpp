// A player's actions, and their embedding.
#pragma once

#include <duelfield/kit/allocations.hpp>
#include <optional>
#include <string>
#include <vector>

#include "rules.hpp"

namespace duelfield::blotto {

/// The kit's allocations. Costs are linear in one player's marginals, so a game with avoidable
/// costs has a last coordinate that is always 1, against which the other player's costs stand in
/// the matrix.
class Army : public kit::Allocations {
 public:
  Army(const Rules& rules, int player)
      : Allocations(rules.troops[player], fields_of(rules, player),
                    rules.may_stay_home ? Spend::kAtMost : Spend::kAll, "troops"),
        has_unit_(rules.has_avoidable_costs()) {}

  /// The coordinate that is always 1, if there is one.
  std::size_t unit() const { return Allocations::dimension(); }
  bool has_unit() const { return has_unit_; }
  std::size_t dimension() const { return unit() + (has_unit_ ? 1 : 0); }

  SparseVector embed(const Action& troops) const {
    SparseVector embedding = Allocations::embed(troops);
    if (has_unit_) {
      embedding.push_back({unit(), 1});
    }
    return embedding;
  }

  std::optional<Action> best_within(const SparseVector& objective) const {
    if (has_unit_ && (objective.empty() || objective.back().index != unit())) {
      return std::nullopt;
    }
    return Allocations::best_within(objective);
  }

  void relax(ConstraintBuilder& constraints) const {
    Allocations::relax(constraints);
    if (has_unit_) {
      constraints.equal({{unit(), 1}}, 1);
    }
  }

  void formulate(const std::vector<bool>& used, ConstraintBuilder& constraints) const {
    Allocations::formulate(used, constraints);
    if (has_unit_) {
      constraints.equal({{unit(), 1}}, 1);
    }
  }

  std::string coordinate_name(std::size_t index) const {
    return index == unit() ? "Always" : Allocations::coordinate_name(index);
  }

 private:
  static std::vector<Field> fields_of(const Rules& rules, int player) {
    std::vector<Field> result;
    for (const blotto::Field& field : rules.fields) {
      const auto [least, most] = field.allowed[player];
      result.push_back({field.name, least, most, field.weight});
    }
    return result;
  }

  bool has_unit_;
};

}  // namespace duelfield::blotto
