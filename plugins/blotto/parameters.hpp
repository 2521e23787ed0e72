// Blotto's keys: their declarations, and the checks that relate them.
#pragma once

#include <duelfield/game.hpp>

#include "rules.hpp"

namespace duelfield::blotto {

Description describe_rules();
/// Throws InputError with every rule that the parameters break.
template <class Number = double>
RulesOf<Number> read_rules(const Value& parameters);

}  // namespace duelfield::blotto
