// The rules of Blotto: strengths, ties, the payoff u of a field, and costs. Arrays of two are
// indexed by player.
#pragma once

#include <array>
#include <compare>
#include <duelfield/strategy.hpp>
#include <string>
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
struct Contest {
  std::array<double, 2> effectiveness{1, 1};
  std::array<double, 2> head_start{};
  double ties = 0;
  double exponent = 1;
  auto operator<=>(const Contest&) const = default;

  double strength(int player, int troops) const {
    return effectiveness[player] * troops + head_start[player];
  }
  /// Tullock's contest, as the difference of the players' chances.
  double ratio(int first, int second) const;
};

/// Compares the players' strengths exactly.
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

struct Field {
  std::string name;
  double weight = 1;
  std::array<Allowed, 2> allowed;
  Contest contest;
  Strengths strengths;           ///< Of `contest`.
  std::array<double, 2> cost{};  ///< Of each troop sent here.
  std::vector<double> table;     ///< Row-major; empty unless the payoff is kTables.
};

/// Player 1 receives the sum of weight * outcome, less their own costs, plus player 2's.
struct Rules {
  std::array<int, 2> troops{};
  bool may_stay_home = false;
  Payoff payoff = Payoff::kSign;
  std::vector<Field> fields;

  /// u: player 1's payoff on a field, before its weight.
  double outcome(const Field& field, int first, int second) const;
  double costs(int player, const Action& action) const;
  /// What each troop costs, whatever the action.
  double sunk_cost(int player) const;
  bool has_costs() const;
  bool has_avoidable_costs() const;
  bool is_symmetric() const;
};

}  // namespace duelfield::blotto
