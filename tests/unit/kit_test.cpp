// The kit's action sets against brute force, in floating point and in exact fractions.
#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>
#include <duelfield/kit/allocations.hpp>
#include <duelfield/kit/assignments.hpp>
#include <duelfield/kit/choice.hpp>
#include <duelfield/kit/paths.hpp>
#include <duelfield/kit/subsets.hpp>
#include <random>
#include <set>

namespace duelfield::kit {
namespace {

using Fraction = boost::multiprecision::cpp_rational;
using Actions = std::set<Action>;

constexpr int kTrials = 150;

class Kit : public testing::Test {
 protected:
  int draw(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }

  /// Every list of `length` numbers below `count` that is legal.
  template <class IsLegal>
  static Actions lists(int length, int count, const IsLegal& is_legal) {
    Actions legal;
    for (int code = 0; code < std::pow(count, length); ++code) {
      Action action;
      for (int i = 0, rest = code; i < length; ++i, rest /= count) {
        action.push_back(rest % count);
      }
      if (is_legal(action)) {
        legal.insert(action);
      }
    }
    return legal;
  }

  /// The best worth of those actions whose coordinates all have a gain.
  template <class Set, class Number>
  static std::optional<Number> most(const Set& set, const Actions& actions,
                                    const std::vector<Number>& gains,
                                    const std::vector<bool>& open) {
    std::optional<Number> best;
    for (const Action& action : actions) {
      Number worth = 0;
      bool is_open = true;
      for (const Coordinate& term : set.embed(action)) {
        worth += gains[term.index];
        is_open = is_open && open[term.index];
      }
      best = is_open && (!best || worth > *best) ? worth : best;
    }
    return best;
  }

  template <class Set>
  void expect_exactly(const Set& set, const Actions& actions) {
    const std::vector<Action> listed = set.enumerate(actions.size() + 1);
    ASSERT_EQ(listed.size(), actions.size());
    ASSERT_EQ(Actions(listed.begin(), listed.end()), actions);
    ASSERT_EQ(set.enumerate(1).size(), 1);
    for (const Action& action : actions) {
      ASSERT_EQ(set.read(action), action);
    }
    const std::vector<bool> all(set.dimension(), true);
    std::vector<double> gains;
    std::vector<Fraction> fractions;  // Their ties are broken far below a double's precision.
    std::vector<bool> open;
    SparseVector within;
    for (std::size_t i = 0; i < set.dimension(); ++i) {
      gains.push_back(draw(-4, 3));
      fractions.push_back(Fraction(static_cast<int>(gains[i]), 3) +
                          Fraction(draw(-9, 9), 1LL << 62));
      open.push_back(draw(0, 3) > 0);
      if (open[i]) {
        within.push_back({i, gains[i]});
      }
    }
    const Action best = set.best(gains);
    const Action exact = set.best(fractions);
    const std::optional<Action> restricted = set.best_within(within);
    ASSERT_TRUE(actions.contains(best) && actions.contains(exact));
    ASSERT_EQ(most(set, {best}, gains, all), most(set, actions, gains, all));
    ASSERT_TRUE(most(set, {exact}, fractions, all) == most(set, actions, fractions, all));
    ASSERT_EQ(restricted.has_value(), most(set, actions, gains, open).has_value());
    if (restricted) {
      ASSERT_TRUE(actions.contains(*restricted));
      ASSERT_EQ(most(set, {*restricted}, gains, open), most(set, actions, gains, open));
    }
  }

  /// `make` must refuse just if there is no action, and `read` each list that is none.
  template <class Make, class IsLegal>
  void expect_lists(const Make& make, int length, int count, const IsLegal& is_legal) {
    const Actions actions = lists(length, count, is_legal);
    if (actions.empty()) {
      EXPECT_THROW(make(), InputError);
      return;
    }
    const auto set = make();
    expect_exactly(set, actions);
    for (const Action& other :
         lists(length, count, [&](const Action& a) { return !is_legal(a) && draw(0, 9) == 0; })) {
      ASSERT_THROW(set.read(other), InputError);
    }
  }

  std::mt19937 random_{1};
};

TEST_F(Kit, Allocations) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const int budget = draw(0, 5);
    const auto spend = trial % 2 == 0 ? Allocations::Spend::kAll : Allocations::Spend::kAtMost;
    std::vector<Allocations::Field> fields(draw(1, 4));
    for (Allocations::Field& field : fields) {
      field = {"a field", draw(0, 3) / 3, draw(0, 7)};
    }
    const auto is_legal = [&](const Action& amounts) {
      const double total = std::accumulate(amounts.begin(), amounts.end(), 0.0);
      return std::ranges::equal(amounts, fields,
                                [](double amount, const auto& field) {
                                  return amount >= field.least && amount <= field.most;
                                }) &&
             (trial % 2 == 0 ? total == budget : total <= budget);
    };
    expect_lists([&] { return Allocations(budget, fields, spend); },
                 static_cast<int>(fields.size()), budget + 1, is_legal);
  }
}

TEST_F(Kit, Assignments) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const int items = draw(1, 5);
    std::vector<std::size_t> room(draw(1, 4));
    std::ranges::generate(room, [&] { return draw(1, 1 + trial % 3); });
    const auto is_legal = [&](const Action& slots) {
      return std::ranges::all_of(slots, [&](double slot) {
        return std::cmp_less_equal(std::ranges::count(slots, slot),
                                   room[static_cast<std::size_t>(slot)]);
      });
    };
    expect_lists(
        [&] { return Assignments(numbered("item", items), numbered("slot", room.size()), room); },
        items, static_cast<int>(room.size()), is_legal);
  }
}

TEST_F(Kit, SubsetsAndChoices) {
  for (int trial = 0; trial < kTrials; ++trial) {
    const int items = draw(1, 5);
    const int size = draw(0, std::min(items, 4));
    const auto ascends = [](const Action& a) {
      return std::ranges::adjacent_find(a, std::greater_equal()) == a.end();
    };
    expect_exactly(Subsets(numbered("item", items), size), lists(size, items, ascends));
    expect_exactly(Choice(numbered("item", items)), lists(1, items, ascends));
  }
  const Subsets pairs({"a", "b", "a"}, 2);
  EXPECT_EQ(pairs.write({0, 2}), Value::list({"a", "a (2)"}));
  EXPECT_EQ(pairs.read(Value::list({"a (2)", 1})), (Action{1, 2}));
  EXPECT_THROW(pairs.read(Value::list({"b", 1})), InputError);
  EXPECT_THROW(Subsets({"a"}, 2), InputError);
}

TEST_F(Kit, Paths) {
  for (int trial = 0; trial < kTrials; ++trial) {
    std::vector<Paths::Arc> arcs(draw(1, 12));
    for (Paths::Arc& arc : arcs) {
      const int from = draw(0, 5);
      arc = {std::to_string(from), std::to_string(draw(from + 1, 6))};
    }
    Actions paths;
    const std::function<void(const std::string&, Action)> walk = [&](const std::string& node,
                                                                     Action path) {
      if (node == "5") {
        paths.insert(path);
      }
      path.push_back(0);
      for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
        path.back() = static_cast<double>(arc);
        if (arcs[arc].from == node) {
          walk(arcs[arc].to, path);
        }
      }
    };
    walk("1", {});
    if (paths.empty()) {
      EXPECT_THROW(Paths(arcs, "1", "5"), InputError);
    } else {
      expect_exactly(Paths(arcs, "1", "5"), paths);
    }
  }
  const Paths line({{"a", "b"}, {"b", "c"}, {"c", "a"}}, "a", "c");
  EXPECT_EQ(line.read(line.write({0, 1})), (Action{0, 1}));
  for (const Action& wrong : {Action{}, Action{0}, Action{1}, Action{0, 1, 2, 0, 1}}) {
    EXPECT_THROW(line.read(wrong), InputError);
  }
  EXPECT_THROW(Paths({{"a", "b"}, {"b", "a"}, {"b", "c"}}, "a", "c"), InputError);
}

// Budgets this large take the pruned path. The objectives are noisy, tied, linear or gapped.
TEST_F(Kit, PruningLosesNothing) {
  constexpr int kFields = 8;
  constexpr double kNone = -1e300;
  for (int trial = 0; trial < 40; ++trial) {
    const int budget = 600 + trial;
    const Allocations all(budget, kFields);
    SparseVector objective;
    std::vector<double> gains(all.dimension(), kNone);
    std::vector<double> best(budget + 1, kNone);
    best[0] = 0;
    for (int field = 0; field < kFields; ++field) {
      std::vector<double> next(budget + 1, kNone);
      for (int amount = 0; amount <= 200; amount += trial % 5 == 0 ? 2 : 1) {
        const double noise = draw(0, trial % 2 == 0 ? 2 : 100000);
        const double gain = (trial % 4 < 2 ? noise : 0) + (trial % 3 - 1) * 0.1 * amount;
        objective.push_back({all.coordinate(field, amount), gain});
        gains[objective.back().index] = gain;
        for (int sum = amount; sum <= budget; ++sum) {
          next[sum] = std::max(next[sum], best[sum - amount] + gain);
        }
      }
      best = next;
    }
    const Allocations thrifty(budget, kFields, Allocations::Spend::kAtMost);
    for (const auto& [set, expected] :
         {std::pair(all, best[budget]), std::pair(thrifty, std::ranges::max(best))}) {
      const std::optional<Action> found = set.best_within(objective);
      ASSERT_EQ(found.has_value(), expected > kNone / 2) << trial;
      if (found) {
        const auto worth =
            most(set, {set.read(*found)}, gains, std::vector<bool>(gains.size(), true));
        EXPECT_NEAR(*worth, expected, 1e-13 * (1 + std::abs(expected))) << trial;
      }
    }
  }
}

}  // namespace
}  // namespace duelfield::kit
