#include "payoff.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace duelfield::blotto {
namespace {

/// Of the payoffs: middle - radius to middle + radius.
template <class Number>
struct Range {
  Number middle = 0;
  Number radius = 0;
};

/// Player 2's troops score their number, and player 1's where they fall among those: on the number
/// that they tie with, or else a half beside one. If player 2's troops do nothing, all score 0.
template <class Number>
std::vector<double> places(const FieldOf<Number>& field, const std::array<int, 2>& troops) {
  const int last = field.contest.effectiveness[1] > 0 ? troops[1] : 0;
  std::vector<double> result;
  for (int first = 0, unbeaten = 0; first <= troops[0]; ++first) {
    int lead = 1;
    while (unbeaten <= last && (lead = field.strengths.compare(first, unbeaten)) > 0) {
      ++unbeaten;
    }
    result.push_back(lead == 0 ? unbeaten : unbeaten - 0.5);
  }
  return result;
}

/// A tie worth t is a drawn tie with chance 1 - |t|, and otherwise goes to the side that t favours.
template <class Number>
void add_signs(const FieldOf<Number>& field, const std::array<int, 2>& troops, std::size_t row,
               std::size_t column, MatrixBuilderOf<Number>& matrix) {
  const ContestOf<Number>& contest = field.contest;
  const auto rows = static_cast<std::size_t>(troops[0]) + 1;
  const auto columns = static_cast<std::size_t>(troops[1]) + 1;
  const Scores theirs = contest.effectiveness[1] > 0
                            ? Scores::ascending(column, columns)
                            : Scores::from(column, std::vector<double>(columns));
  if (contest == ContestOf<Number>()) {
    return matrix.comparison(field.weight, Scores::ascending(row, rows), theirs);
  }
  std::vector<double> scores = places(field, troops);
  const Number decided = std::max(contest.ties, -contest.ties);
  if (decided < 1) {
    matrix.comparison(field.weight * (1 - decided), Scores::from(row, scores), theirs);
  }
  if (decided > 0) {
    const double nudge = contest.ties > 0 ? 0.5 : -0.5;
    for (double& score : scores) {
      score += score == std::floor(score) ? nudge : 0;
    }
    matrix.comparison(field.weight * decided, Scores::from(row, std::move(scores)), theirs);
  }
}

template <class Number>
std::vector<Number> ratios(const ContestOf<Number>& contest, const std::array<int, 2>& troops) {
  std::vector<Number> entries;
  entries.reserve(static_cast<std::size_t>(troops[0] + 1) * (troops[1] + 1));
  for (int first = 0; first <= troops[0]; ++first) {
    for (int second = 0; second <= troops[1]; ++second) {
      entries.push_back(contest.ratio(first, second));
    }
  }
  return entries;
}

/// The costs when the troops go to the cheapest fields first, or to the dearest.
template <class Number>
Number extreme_costs(const RulesOf<Number>& rules, int player, bool dearest) {
  std::multimap<Number, int> room;
  int left = rules.troops[player];
  Number total = 0;
  for (const FieldOf<Number>& field : rules.fields) {
    const auto [least, most] = field.allowed[player];
    room.emplace(dearest ? -field.cost[player] : field.cost[player], most - least);
    left -= least;
    total += field.cost[player] * least;
  }
  left = rules.may_stay_home && !dearest ? 0 : left;
  for (const auto& [cost, spare] : room) {
    total += (dearest ? -cost : cost) * std::min(spare, left);
    left -= std::min(spare, left);
  }
  return total;
}

/// The sunk costs go into the constant, where they cost no precision.
template <class Number>
void add_costs(const RulesOf<Number>& rules, int player, const Army& own, const Army& other,
               MatrixBuilderOf<Number>& matrix, Range<Number>& range) {
  const Number side = player == 0 ? -1 : 1;
  const Number sunk = rules.sunk_cost(player);
  matrix.constant(side * sunk * rules.troops[player]);
  for (std::size_t i = 0; i < rules.fields.size(); ++i) {
    const Number extra = rules.fields[i].cost[player] - sunk;
    if (extra > 0 && !other.has_unit()) {
      throw InputError("cost", "two costs differ, but by too little for a double to show it");
    }
    const auto [least, most] = rules.fields[i].allowed[player];
    for (int troops = std::max(least, 1); extra > 0 && troops <= most; ++troops) {
      const std::size_t at = own.coordinate(i, troops);
      matrix.entry(player == 0 ? at : other.unit(), player == 0 ? other.unit() : at,
                   side * extra * troops);
    }
  }
  const Number least = extreme_costs(rules, player, false);
  const Number most = std::max(least, extreme_costs(rules, player, true));
  range.middle += side * (least + most) / 2;
  range.radius += (most - least) / 2;
}

/// The chance of each number of troops on a field that has any.
std::map<int, double> chances(const Mixture& strategy, std::size_t field) {
  std::map<int, double> result;
  for (const auto& [probability, action] : strategy) {
    result[static_cast<int>(action[field])] += probability;
  }
  return result;
}

}  // namespace

template <class Number>
void build_matrix(const RulesOf<Number>& rules, const Army& first, const Army& second,
                  MatrixBuilderOf<Number>& matrix) {
  const auto store = [&](const std::vector<Number>& entries) {
    return matrix.table(rules.troops[0] + 1, rules.troops[1] + 1, entries);
  };
  std::map<ContestOf<Number>, std::size_t> ratio_tables;
  Range<Number> range;
  for (std::size_t i = 0; i < rules.fields.size(); ++i) {
    const FieldOf<Number>& field = rules.fields[i];
    const std::size_t row = first.coordinate(i, 0);
    const std::size_t column = second.coordinate(i, 0);
    Range<Number> own{0, 1};
    if (rules.payoff == Payoff::kSign) {
      add_signs(field, rules.troops, row, column, matrix);
    } else if (rules.payoff == Payoff::kRatio) {
      const auto [table, is_new] = ratio_tables.try_emplace(field.contest);
      table->second = is_new ? store(ratios(field.contest, rules.troops)) : table->second;
      matrix.dense(field.weight, table->second, row, column);
    } else {
      // Each table is centred, so that a common offset costs no precision.
      const auto [lowest, highest] = std::ranges::minmax(field.table);
      own = {(lowest + highest) / 2, (highest - lowest) / 2};
      std::vector<Number> centred = field.table;
      std::ranges::for_each(centred, [&](Number& entry) { entry -= own.middle; });
      matrix.dense(field.weight, store(centred), row, column);
    }
    range.middle += field.weight * own.middle;
    range.radius += field.weight * own.radius;
  }
  matrix.constant(range.middle);
  if (rules.has_costs()) {
    add_costs(rules, 0, first, second, matrix, range);
    add_costs(rules, 1, second, first, matrix, range);
  }
  matrix.range(range.middle - range.radius, range.middle + range.radius);
}

template void build_matrix(const Rules&, const Army&, const Army&, MatrixBuilder&);
template void build_matrix(const RulesOf<Rational>&, const Army&, const Army&, ExactMatrixBuilder&);

double expected_outcome(const Rules& rules, const Mixture& first, const Mixture& second) {
  double total = 0;
  for (std::size_t i = 0; i < rules.fields.size(); ++i) {
    const Field& field = rules.fields[i];
    const std::map<int, double> theirs = chances(second, i);
    // With the sign payoff, one sweep finds the mass that loses, and the mass that does not win.
    std::array next{theirs.begin(), theirs.begin()};
    std::array<double, 2> mass{};
    for (const auto& [troops, chance] : chances(first, i)) {
      double outcome = 0;
      if (rules.payoff == Payoff::kSign) {
        for (const int k : {0, 1}) {
          while (next[k] != theirs.end() && field.strengths.compare(troops, next[k]->first) > -k) {
            mass[k] += (next[k]++)->second;
          }
        }
        outcome = mass[0] + field.contest.ties * (mass[1] - mass[0]) - (1 - mass[1]);
      } else {
        for (const auto& [other, other_chance] : theirs) {
          outcome += other_chance * rules.outcome(field, troops, other);
        }
      }
      total += field.weight * chance * outcome;
    }
  }
  return total;
}

}  // namespace duelfield::blotto
