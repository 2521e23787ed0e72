#pragma once

#include <cstddef>
#include <duelfield/builders.hpp>
#include <duelfield/parameter.hpp>
#include <duelfield/strategy.hpp>
#include <duelfield/value.hpp>
#include <vector>

namespace duelfield {

/// What a game's static `describe()` returns. Texts must be literals.
struct Description {
  const char* name = "";     ///< The config's game.type.
  const char* summary = "";  ///< One line.
  const char* rules = "";    ///< The rules, the payoff and the written form of an action.
  std::vector<Parameter> parameters;
  const char* version = "1.0";
  /// Lets the solver call one game's const functions from two threads at once.
  bool thread_safe = false;
};

/// The required parts of a game. Player 0 maximises embed(0, a)' M embed(1, b); player 1 minimises.
///
/// A game also has `static Description describe()` and a constructor from its parameters, a
/// `const Value&` that meets the declarations. Throw InputError to refuse the user's input.
/// For more, inherit from the classes of extensions.hpp as well.
class Game {
 public:
  virtual ~Game() = default;

  virtual std::size_t dimension(int player) const = 0;
  virtual SparseVector embed(int player, const Action& action) const = 0;
  /// Must call matrix.range().
  virtual void build_payoff(MatrixBuilder& matrix) const = 0;
  /// Maximises objective . embed(action), for an objective of any signs. An exact oracle ignores
  /// `accuracy`. An approximate one aims to fall at most that far short, and reports its error.
  virtual Response best_response(int player, const std::vector<double>& objective,
                                 double accuracy) const = 0;
  /// The action as results show it; by default, the list of its numbers.
  virtual Value write_action(int /*player*/, const Action& action) const { return action; }
  /// The inverse of write_action. Throws InputError for anything but a legal action.
  virtual Action read_action(int player, const Value& written) const = 0;

  /// The expected embedding of a mixed strategy.
  std::vector<double> marginals(int player, const Mixture& strategy) const {
    std::vector<double> result(dimension(player));
    for (const auto& [probability, action] : strategy) {
      for (const auto& [index, value] : embed(player, action)) {
        result.at(index) += probability * value;
      }
    }
    return result;
  }
};

}  // namespace duelfield
