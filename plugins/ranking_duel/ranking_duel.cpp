// The ranking duel. Each player orders n items, chance draws one, and whoever ranked it earlier
// wins. The marginals range over the Birkhoff polytope, so the relaxation is exact.
#include <algorithm>
#include <duelfield/kit/level_duel.hpp>
#include <numeric>

#include "assignment.hpp"

namespace duelfield::games {
namespace {

/// A million coordinates, and about a second for each call of the oracle.
constexpr std::size_t kMaximumItems = 1000;

/// Turns the position of each item into the item at each position, and back.
Action inverse(const Action& permutation) {
  Action result(permutation.size());
  for (std::size_t i = 0; i < permutation.size(); ++i) {
    result[static_cast<std::size_t>(permutation[i])] = static_cast<double>(i);
  }
  return result;
}

class RankingDuel : public kit::LevelDuel, public WithRelaxation {
 public:
  static Description describe() {
    return {
        .name = "ranking_duel",
        .summary = "Two search engines rank the same items; the wanted item's earlier place wins",
        .rules =
            "Each player puts the same items in order. One item is then drawn at random, and the "
            "player who ranked it earlier wins 1 from the other. The payoff is P(earlier) - "
            "P(later).\n\n"
            "An action lists the item indices, top first: [2, 0, 1]. Names are accepted too.",
        .parameters = {Parameter::number("probabilities", "How often each item is wanted.")
                           .list(1, kMaximumItems)
                           .at_least(0)
                           .required(),
                       Parameter::text("names", "A name for each item.").list(1, kMaximumItems)},
        .thread_safe = true};
  }

  explicit RankingDuel(const Value& parameters)
      : LevelDuel(parameters, {"item", "position", "Chance on top"}) {}

  Response best_response(int /*player*/, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    const std::vector<std::size_t> positions = best_assignment(objective, size());
    return {Action(positions.begin(), positions.end())};
  }

  Value write_action(int /*player*/, const Action& positions) const override {
    return inverse(positions);
  }

  Action read_action(int /*player*/, const Value& written) const override {
    kit::expect_list(written, size(), "items");
    Action order;
    std::vector<bool> ranked(size());
    for (const Value& entry : written) {
      const std::size_t item = index_.read(entry);
      if (ranked[item]) {
        throw InputError("item " + entry.brief() + " is ranked twice");
      }
      ranked[item] = true;
      order.push_back(static_cast<double>(item));
    }
    return inverse(order);
  }

  void relax(int /*player*/, ConstraintBuilder& constraints) const override {
    for (std::size_t item = 0; item < size(); ++item) {
      constraints.equal(levels_of(item), 1);
    }
    for (std::size_t position = 0; position < size(); ++position) {
      SparseVector items;
      for (std::size_t item = 0; item < size(); ++item) {
        items.push_back({coordinate(item, position), 1});
      }
      constraints.equal(items, 1);
    }
  }

  std::vector<Action> enumerate(int /*player*/, std::size_t limit) const override {
    Action order(size());
    std::iota(order.begin(), order.end(), 0);
    std::vector<Action> actions;
    for (bool more = true; more && actions.size() < limit;) {
      actions.push_back(inverse(order));
      more = std::next_permutation(order.begin(), order.end());
    }
    return actions;
  }

  Value action_text(int /*player*/, const Action& positions) const override {
    std::vector<std::string> order;
    for (const double item : inverse(positions)) {
      order.push_back(names()[static_cast<std::size_t>(item)]);
    }
    return kit::joined(order, " > ");
  }

  Value column_names(int /*player*/) const override { return kit::numbered("position", size()); }

 private:
  kit::NameIndex index_{names()};
};

}  // namespace
}  // namespace duelfield::games

DUELFIELD_PLUGIN(duelfield::games::RankingDuel)
