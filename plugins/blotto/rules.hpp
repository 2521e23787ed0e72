// Blotto's parameters: their declarations, the rules that relate them, and the payoff of a field.
#pragma once

#include <array>
#include <compare>
#include <duelfield/game.hpp>
#include <string>
#include <vector>

namespace duelfield::blotto {

enum class Payoff { kSign, kRatio, kTables };

/// The troops that one player may put on one field.
struct Allowed {
  int least = 0;
  int most = 0;
  auto operator<=>(const Allowed&) const = default;
};

struct Field {
  std::string name;
  double weight = 1;
  std::array<Allowed, 2> allowed;
  std::vector<double> table;  ///< Row-major; empty unless the payoff is kTables.
};

struct Rules {
  std::array<int, 2> troops{};
  Payoff payoff = Payoff::kSign;
  std::vector<Field> fields;

  /// Player 1's payoff on a field, before its weight.
  double outcome(const Field& field, int first, int second) const;
};

Description describe_rules();
/// Throws InputError with every rule that the parameters break.
Rules read_rules(const Value& parameters);

}  // namespace duelfield::blotto
