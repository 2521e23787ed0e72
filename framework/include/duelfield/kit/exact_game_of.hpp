// A game of two sets that can also be solved in fractions.
#pragma once

#include <duelfield/exact.hpp>
#include <duelfield/kit/game_of.hpp>
#include <utility>
#include <vector>

namespace duelfield::kit {

/// As GameOf, and leaves `build_exact_payoff` to the game too. Each set's `best` must be a template
/// over the type of number, as those of the kit are, and its embedding must be exact in doubles.
template <class First, class Second = First>
class ExactGameOf : public GameOf<First, Second>, public WithExact {
 public:
  ExactGameOf(First first_set, Second second_set)
      : GameOf<First, Second>(std::move(first_set), std::move(second_set)) {}

  Action exact_response(int player, const std::vector<Rational>& objective) const override {
    return player == 0 ? this->first().best(objective) : this->second().best(objective);
  }
};

}  // namespace duelfield::kit
