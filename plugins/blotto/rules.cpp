#include "rules.hpp"

#include <algorithm>
#include <cmath>

namespace duelfield::blotto {
namespace {

double power(double base, double exponent) { return std::pow(base, exponent); }

/// By squaring. The exponent is whole.
Rational power(Rational base, const Rational& exponent) {
  Rational result = 1;
  for (auto rest = static_cast<int>(static_cast<double>(exponent)); rest > 0; rest /= 2) {
    result *= rest % 2 == 1 ? base : 1;
    base *= base;
  }
  return result;
}

}  // namespace

template <class Number>
Number ContestOf<Number>::ratio(int first, int second) const {
  Number own = strength(0, first);
  Number other = strength(1, second);
  const Number larger = std::max(own, other);
  if (larger == 0) {
    return ties;
  }
  if (exponent != 1) {
    own = power(own / larger, exponent);
    other = power(other / larger, exponent);
  }
  return (own - other) / (own + other);
}

template <class Number>
Number RulesOf<Number>::outcome(const FieldOf<Number>& field, int first, int second) const {
  switch (payoff) {
    case Payoff::kSign: {
      const int lead = field.strengths.compare(first, second);
      return lead == 0 ? field.contest.ties : Number(lead);
    }
    case Payoff::kRatio:
      return field.contest.ratio(first, second);
    case Payoff::kTables:
      break;
  }
  return field.table[static_cast<std::size_t>(first) * (troops[1] + 1) + second];
}

template <class Number>
Number RulesOf<Number>::costs(int player, const Action& action) const {
  Number sum = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    sum += fields[i].cost[player] * Number(action[i]);
  }
  return sum;
}

template <class Number>
Number RulesOf<Number>::sunk_cost(int player) const {
  const auto cost_of = [&](const FieldOf<Number>& field) { return field.cost[player]; };
  return may_stay_home ? Number(0) : cost_of(*std::ranges::min_element(fields, {}, cost_of));
}

template <class Number>
bool RulesOf<Number>::has_costs() const {
  return std::ranges::any_of(fields, [](const FieldOf<Number>& field) {
    return field.cost[0] != 0 || field.cost[1] != 0;
  });
}

template <class Number>
bool RulesOf<Number>::has_avoidable_costs() const {
  const std::array sunk{sunk_cost(0), sunk_cost(1)};
  return std::ranges::any_of(fields,
                             [&](const FieldOf<Number>& field) { return field.cost != sunk; });
}

template <class Number>
bool RulesOf<Number>::is_symmetric() const {
  const auto is_fair = [](const FieldOf<Number>& field) {
    const ContestOf<Number>& contest = field.contest;
    return field.allowed[0] == field.allowed[1] && field.cost[0] == field.cost[1] &&
           contest.effectiveness[0] == contest.effectiveness[1] &&
           contest.head_start[0] == contest.head_start[1] && contest.ties == 0;
  };
  return payoff != Payoff::kTables && troops[0] == troops[1] &&
         std::ranges::all_of(fields, is_fair);
}

template struct ContestOf<double>;
template struct ContestOf<Rational>;
template struct RulesOf<double>;
template struct RulesOf<Rational>;

}  // namespace duelfield::blotto
