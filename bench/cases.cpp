#include "cases.hpp"

#include <fmt/format.h>

#include <numeric>
#include <random>
#include <utility>

namespace duelfield::bench {
namespace {

using Names = std::vector<std::string>;
using Weights = std::vector<int>;

const Names kFlowLp = {"flow_lp_highs", "flow_lp_clp"};
const Names kCompactLp = {"compact_lp_highs"};
const Names kDoubleOracle = {"double_oracle"};
const Names kForTinyGames = {"matrix_lp", "double_oracle", "ellipsoid"};

constexpr int kRandomGames = 8;
constexpr int kRandomGamesWhenLarge = 12;
/// The README quotes this case's ratio, so its baseline gets the time to finish.
constexpr double kHeadlineLimitSeconds = 90;

/// The standard fixes the generator's output, but not what its distributions make of it.
int between(std::mt19937& random, int least, int most) {
  return least + static_cast<int>(random() % static_cast<unsigned>(most - least + 1));
}

Value blotto(const Weights& weights, int first_troops, int second_troops) {
  return Value::map({{"type", "blotto"},
                     {"weights", weights},
                     {"troops", Value::list({first_troops, second_troops})}});
}

Value random_blotto(int seed) {
  std::mt19937 random(seed);
  Weights weights(between(random, 8, 15));
  for (int& weight : weights) {
    weight = between(random, 1, 100);
  }
  const int first = between(random, 60, 90);
  const int second = between(random, 60, 89);
  return blotto(weights, first, second + (second >= first ? 1 : 0));
}

std::vector<double> zipf(int items) {
  std::vector<double> probabilities;
  for (int rank = 1; rank <= items; ++rank) {
    probabilities.push_back(1.0 / rank);
  }
  return probabilities;
}

Value tiny_matrix() {
  const std::vector<std::vector<int>> payoffs = {{3, -1, 0}, {-2, 4, 1}};
  return Value::map({{"type", "matrix"}, {"payoffs", payoffs}});
}

template <class Make, class... Arguments>
std::function<Value()> later(Make make, Arguments... arguments) {
  return [=] { return make(arguments...); };
}

std::vector<Case> solve_cases() {
  const Weights dominant = {20, 1, 2, 3, 4};
  const Suite smoke = Suite::kSmoke;
  std::vector<Case> cases = {
      // Its rivals run side by side only so that the smoke run covers that too.
      {"tiny_blotto", later(blotto, Weights{2, 3}, 3, 2), kFlowLp, kForTinyGames, smoke,
       kUsualLimitSeconds, true},
      {"tiny_ranking", later(zipf_duel, "ranking_duel", 3), kCompactLp, kForTinyGames, smoke},
      {"tiny_matrix", tiny_matrix, {}, kForTinyGames, smoke},
      {"graded_10_60v50", later(graded_blotto, 10, 60, 50), kFlowLp, kDoubleOracle},
      {"graded_10_100v80", later(graded_blotto, 10, 100, 80), kFlowLp, kDoubleOracle,
       Suite::kDefault, kHeadlineLimitSeconds, true},
      {"two_fields_50v41", later(blotto, Weights{1, 1}, 50, 41), kFlowLp, kDoubleOracle},
      {"three_fields_100v83", later(blotto, Weights{3, 5, 7}, 100, 83), kFlowLp, kDoubleOracle},
      {"dominant_100v90", later(blotto, dominant, 100, 90), kFlowLp, kDoubleOracle},
      {"dominant_200v180", later(blotto, dominant, 200, 180)},
      {"equal_20_1001v777", later(blotto, Weights(20, 1), 1001, 777)},
      {"states_538v538", later(states_blotto, 538, 538)},
      {"states_1000v800", later(states_blotto, 1000, 800)},
      {"states_2000v1500", later(states_blotto, 2000, 1500)},
      {"states_5000v4000", later(states_blotto, 5000, 4000), {}, {}, Suite::kLarge},
      {"ranking_30", later(zipf_duel, "ranking_duel", 30), kCompactLp, kDoubleOracle},
      {"ranking_100", later(zipf_duel, "ranking_duel", 100), kCompactLp, kDoubleOracle},
      {"search_tree_40", later(zipf_duel, "bst_duel", 40), {}, kDoubleOracle},
      {"search_tree_100", later(zipf_duel, "bst_duel", 100), {}, kDoubleOracle},
      {"matching_100", later(zipf_matching, 100), {}, kDoubleOracle},
      {"matching_200", later(zipf_matching, 200), {}, kDoubleOracle},
      {"colonel_lotto_10_100v80", later(colonel_lotto, 10, 100, 80), {}, kDoubleOracle},
  };
  for (int seed = 1; seed <= kRandomGamesWhenLarge; ++seed) {
    cases.push_back({fmt::format("random_{}", seed), later(random_blotto, seed), kFlowLp,
                     kDoubleOracle, seed <= kRandomGames ? Suite::kDefault : Suite::kLarge,
                     kUsualLimitSeconds, true});
  }
  for (Case& each : cases) {
    each.name = "solve/" + each.name;
  }
  return cases;
}

/// Both series pass through the usual size, 10 fields and 100 troops, and end at ten times that.
/// The flow LP follows as far as the suite has time for.
std::vector<Case> scaling_cases(Suite suite) {
  const int most_troops_for_flow = suite == Suite::kLarge ? 100 : 50;
  const int most_fields_for_flow = suite == Suite::kLarge ? 20 : 3;
  std::vector<Case> cases;
  for (const int troops : {10, 20, 50, 100, 200, 500, 1000}) {
    cases.push_back({fmt::format("scaling/troops/{}", troops),
                     later(graded_blotto, 10, troops, troops * 4 / 5),
                     troops <= most_troops_for_flow ? kFlowLp : Names(),
                     {},
                     troops <= 10 ? Suite::kSmoke : Suite::kDefault});
  }
  for (const int fields : {2, 3, 5, 10, 20, 50, 100}) {
    cases.push_back({fmt::format("scaling/fields/{}", fields),
                     later(graded_blotto, fields, 100, 80),
                     fields <= most_fields_for_flow ? kFlowLp : Names()});
  }
  return cases;
}

}  // namespace

std::vector<Case> cases_of(Suite suite) {
  std::vector<Case> cases = solve_cases();
  for (Case& each : scaling_cases(suite)) {
    cases.push_back(std::move(each));
  }
  std::erase_if(cases, [&](const Case& each) { return each.suite > suite; });
  return cases;
}

Value graded_blotto(int fields, int first_troops, int second_troops) {
  Weights weights(fields);
  std::iota(weights.begin(), weights.end(), 1);
  return blotto(weights, first_troops, second_troops);
}

Value states_blotto(int first_troops, int second_troops) {
  // The US electoral votes of 2012 to 2020, in alphabetical order.
  return blotto(
      {9, 3, 11, 6, 55, 9, 7,  3,  3, 29, 16, 4, 4,  20, 11, 6, 6,  8,  8, 4, 10, 11, 16, 10, 6, 10,
       3, 5, 6,  4, 14, 5, 29, 15, 3, 18, 7,  7, 20, 4,  9,  3, 11, 38, 6, 3, 13, 12, 5,  10, 3},
      first_troops, second_troops);
}

Value colonel_lotto(int fields, int first_troops, int second_troops) {
  return Value::map({{"type", "colonel_lotto"},
                     {"battlefields", fields},
                     {"troops", Value::list({first_troops, second_troops})}});
}

Value zipf_duel(const std::string& type, int items) {
  return Value::map({{"type", type}, {"probabilities", zipf(items)}});
}

Value zipf_matching(int nodes) {
  std::mt19937 random(1);
  Value edges = Value::list();
  Value probabilities = Value::map();
  for (int v = 0; v < nodes; ++v) {
    probabilities.append(std::to_string(v), 1.0 / (v + 1));
    for (int u = 0; u < v; ++u) {
      edges.push_back(Value::list({u, v, between(random, 1, 1'000'000)}));
    }
  }
  return Value::map(
      {{"type", "matching_duel"}, {"edges", edges}, {"probabilities", probabilities}});
}

}  // namespace duelfield::bench
