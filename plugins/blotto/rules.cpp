#include "rules.hpp"

#include <algorithm>
#include <cmath>

namespace duelfield::blotto {

double Contest::ratio(int first, int second) const {
  double own = strength(0, first);
  double other = strength(1, second);
  const double larger = std::max(own, other);
  if (larger == 0) {
    return ties;
  }
  if (exponent != 1) {
    own = std::pow(own / larger, exponent);
    other = std::pow(other / larger, exponent);
  }
  return (own - other) / (own + other);
}

double Rules::outcome(const Field& field, int first, int second) const {
  switch (payoff) {
    case Payoff::kSign: {
      const int lead = field.strengths.compare(first, second);
      return lead == 0 ? field.contest.ties : lead;
    }
    case Payoff::kRatio:
      return field.contest.ratio(first, second);
    case Payoff::kTables:
      break;
  }
  return field.table[static_cast<std::size_t>(first) * (troops[1] + 1) + second];
}

double Rules::costs(int player, const Action& action) const {
  double sum = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    sum += fields[i].cost[player] * action[i];
  }
  return sum;
}

double Rules::sunk_cost(int player) const {
  const auto cost_of = [&](const Field& field) { return field.cost[player]; };
  return may_stay_home ? 0 : cost_of(*std::ranges::min_element(fields, {}, cost_of));
}

bool Rules::has_costs() const {
  return std::ranges::any_of(
      fields, [](const Field& field) { return field.cost[0] != 0 || field.cost[1] != 0; });
}

bool Rules::has_avoidable_costs() const {
  const std::array sunk{sunk_cost(0), sunk_cost(1)};
  return std::ranges::any_of(fields, [&](const Field& field) { return field.cost != sunk; });
}

bool Rules::is_symmetric() const {
  const auto is_fair = [](const Field& field) {
    const Contest& contest = field.contest;
    return field.allowed[0] == field.allowed[1] && field.cost[0] == field.cost[1] &&
           contest.effectiveness[0] == contest.effectiveness[1] &&
           contest.head_start[0] == contest.head_start[1] && contest.ties == 0;
  };
  return payoff != Payoff::kTables && troops[0] == troops[1] &&
         std::ranges::all_of(fields, is_fair);
}

}  // namespace duelfield::blotto
