// What the duels share. In a duel, chance draws one situation, and the player whose action serves
// it better wins 1 from the other.
#pragma once

#include <algorithm>
#include <duelfield/kit/numbers.hpp>
#include <duelfield/plugin.hpp>
#include <numeric>
#include <vector>

namespace duelfield::kit {

/// The `probabilities` parameter, scaled to sum to 1.
template <class Number>
std::vector<Number> normalised(std::vector<Number> weights) {
  const Number largest = *std::max_element(weights.begin(), weights.end());
  if (largest <= 0) {
    throw InputError("probabilities", "at least one must be positive");
  }
  for (Number& weight : weights) {
    weight /= largest;  // So that the sum cannot overflow.
  }
  const Number total = std::accumulate(weights.begin(), weights.end(), Number(0));
  for (Number& weight : weights) {
    weight /= total;
  }
  return weights;
}

/// Both players of a duel choose from the same actions.
class Duel : public Game,
             public WithSymmetry,
             public WithEnumerator,
             public WithDirectPayoff,
             public WithDisplay,
             public WithNamedActions {
 public:
  Value named_actions(int player) const override {
    const Response best = best_response(player, expected_quality(), 0);
    return Value::map({{"one_player_optimum", write_action(player, best.action)}});
  }

 protected:
  /// The objective of a player who has no rival, and wants to serve the average situation well.
  virtual std::vector<double> expected_quality() const = 0;
};

}  // namespace duelfield::kit
