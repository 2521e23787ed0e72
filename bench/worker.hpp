#pragma once

#include <duelfield/value.hpp>
#include <string>

#include "game/instance.hpp"

namespace duelfield::bench {

/// The game of a config's `game` section. The first call loads the plugins.
Instance instance_of(const Value& game);

/// Solves a game in this process by `auto_1_thread`, `matrix_lp` or any solver.method. With the
/// game's extensions hidden, `auto` is `oracle_only`, and another method `oracle_only_METHOD`.
/// Gives a map of `status`, `seconds`, `value` and other counters, as baselines.py prints.
Value timed_solve(const Value& game, const std::string& method, double limit_seconds);

}  // namespace duelfield::bench
