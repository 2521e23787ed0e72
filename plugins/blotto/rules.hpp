// The rules of Blotto: strengths, ties, the payoff u of a field, and costs. Arrays of two are
// indexed by player. `Number` is double, or Rational for exact answers.
#pragma once

#include <array>
#include <compare>
#include <duelfield/rational.hpp>
#include <duelfield/strategy.hpp>
#include <string>
#include <utility>
#include <vector>

#include "typed_numbers.hpp"

namespace duelfield::blotto {

enum class Payoff { kSign, kRatio, kTables };

/// The troops that one player may put on one field.
struct Allowed {
  int least = 0;
  int most = 0;
  auto operator<=>(const Allowed&) const = default;
};

/// How troops decide a field, with the sign or the ratio payoff.
template <class Number>
struct ContestOf {
  std::array<Number, 2> effectiveness{1, 1};
  std::array<Number, 2> head_start{};
  Number ties = 0;
  Number exponent = 1;
  std::partial_ordering operator<=>(const ContestOf&) const = default;

  Number strength(int player, int troops) const {
    return effectiveness[player] * troops + head_start[player];
  }
  /// Tullock's contest, as the difference of the players' chances.
  Number ratio(int first, int second) const;
};
using Contest = ContestOf<double>;

/// Compares the players' strengths exactly.
template <class Number>
class Strengths {
 public:
  explicit Strengths(const Contest& contest = {})
      : sum_({contest.effectiveness[0], contest.head_start[0], contest.effectiveness[1],
              contest.head_start[1]}) {}

  /// The sign of player 1's strength less player 2's.
  int compare(int first, int second) const { return sum_.sign({first, 1, -second, -1}); }

 private:
  TypedSum sum_;
};

template <>
class Strengths<Rational> {
 public:
  explicit Strengths(ContestOf<Rational> contest = {}) : contest_(std::move(contest)) {}

  int compare(int first, int second) const {
    const Rational lead = contest_.strength(0, first) - contest_.strength(1, second);
    return static_cast<int>(lead > 0) - static_cast<int>(lead < 0);
  }

 private:
  ContestOf<Rational> contest_;
};

template <class Number>
struct FieldOf {
  std::string name;
  Number weight = 1;
  std::array<Allowed, 2> allowed;
  ContestOf<Number> contest;
  Strengths<Number> strengths;   ///< Of `contest`.
  std::array<Number, 2> cost{};  ///< Of each troop sent here.
  std::vector<Number> table;     ///< Row-major; empty unless the payoff is kTables.
};
using Field = FieldOf<double>;

/// Player 1 receives the sum of weight * outcome, less their own costs, plus player 2's.
template <class Number>
struct RulesOf {
  std::array<int, 2> troops{};
  bool may_stay_home = false;
  Payoff payoff = Payoff::kSign;
  std::vector<FieldOf<Number>> fields;

  /// u: player 1's payoff on a field, before its weight.
  Number outcome(const FieldOf<Number>& field, int first, int second) const;
  Number costs(int player, const Action& action) const;
  /// What each troop costs, whatever the action.
  Number sunk_cost(int player) const;
  bool has_costs() const;
  bool has_avoidable_costs() const;
  bool is_symmetric() const;
};
using Rules = RulesOf<double>;

}  // namespace duelfield::blotto
