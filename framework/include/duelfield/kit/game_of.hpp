// A game as two sets of actions and a payoff.
//
// A set has `dimension()`, `embed(action)`, `best(objective)` and `read(written)`, which are a
// Game's functions without the player. docs/kit.md lists what else it may have.
#pragma once

#include <duelfield/kit/detail/game_layers.hpp>
#include <utility>

namespace duelfield::kit {

/// Leaves `describe`, a constructor and `build_payoff` to the game, which finds its sets in
/// `first()` and `second()`. It offers each extension that both sets support.
template <class First, class Second = First>
class GameOf : public detail::Layers<First, Second>::All {
 public:
  GameOf(First first_set, Second second_set)
      : detail::Layers<First, Second>::All(std::move(first_set), std::move(second_set)) {}
};

}  // namespace duelfield::kit
