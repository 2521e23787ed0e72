#pragma once

#include <duelfield/solver.hpp>
#include <string>

#include "exact/solve.hpp"
#include "game/instance.hpp"

namespace duelfield {

/// A result for people, in about a screen or two: the value and its bounds, then each player's
/// table views and likeliest actions.
std::string summary(const Instance& game, const Result& result,
                    const std::optional<Fractions>& fractions = {});

/// The fraction itself, or its size if it is too long for a line.
std::string fraction_line(const std::string& fraction);

/// A payoff, rounded to about the tenth digit of the game's scale.
std::string payoff_text(double payoff, double scale);

/// Only the digits of the value that the bounds support, or an interval if they are wide.
std::string value_text(const Result& result);

/// An action on one line: the plugin's text for it, or else its JSON.
std::string action_line(const Instance& game, int player, const Action& action);

}  // namespace duelfield
