// Repairs an action that gives each item a level, by exchanges between two items at a time. It
// looks at a few scores for each item, whatever the dimension, and the same input gives the same
// action.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <duelfield/builders.hpp>
#include <optional>
#include <vector>

namespace duelfield::kit::detail {

/// Knuth's linear congruential generator, whose high bits are good enough to propose moves.
class Dice {
 public:
  void mix(int number) { state_ = (state_ + static_cast<std::uint64_t>(number)) * kMultiplier + 1; }
  int below(int limit) {
    mix(0);
    return static_cast<int>((state_ >> 32) * static_cast<std::uint64_t>(limit) >> 32);
  }

 private:
  static constexpr std::uint64_t kMultiplier = 6364136223846793005U;
  std::uint64_t state_ = 0;
};

/// `score(item, level)` is minus infinity where that is forbidden. `exchange(a, b, dice)` proposes
/// new levels for two items that have the levels a and b. A forbidden item gets `patience` tries.
template <class Score, class Exchange>
std::optional<Action> repair_by_exchanges(const Action& action, int patience, const Score& score,
                                          const Exchange& exchange) {
  // More tries give heavier actions, and so fewer of them. Tuned on large Blotto and ranking games.
  constexpr int kTriesPerItem = 24;
  const int items = static_cast<int>(action.size());
  std::vector<int> levels(action.begin(), action.end());
  std::vector<double> scores;
  Dice dice;
  for (int item = 0; item < items; ++item) {
    scores.push_back(score(item, levels[item]));
    dice.mix(levels[item]);
  }
  const auto try_exchange = [&](int item) {
    int other = dice.below(items - 1);
    other += other >= item ? 1 : 0;
    const std::array<int, 2> next = exchange(levels[item], levels[other], dice);
    const double own = score(item, next[0]);
    const double theirs = score(other, next[1]);
    if (own + theirs > scores[item] + scores[other]) {
      levels[item] = next[0];
      levels[other] = next[1];
      scores[item] = own;
      scores[other] = theirs;
    }
  };
  for (int round = 0; round < kTriesPerItem && items > 1; ++round) {
    for (int item = 0; item < items; ++item) {
      try_exchange(item);
    }
  }
  for (int item = 0; item < items; ++item) {
    for (int tries = 0; scores[item] == -kInfinity; ++tries) {
      if (tries >= patience || items == 1) {
        return std::nullopt;
      }
      try_exchange(item);
    }
  }
  return Action(levels.begin(), levels.end());
}

}  // namespace duelfield::kit::detail
