#include "solver/start.hpp"

#include <fmt/format.h>

#include <cmath>

namespace duelfield {

Start read_start(const Instance& game, const std::array<std::vector<Play>, 2>& strategies) {
  Start start;
  for (const int player : {0, 1}) {
    for (std::size_t i = 0; i < strategies[player].size(); ++i) {
      const auto& [probability, action] = strategies[player][i];
      if (!(probability >= 0) || !std::isfinite(probability)) {
        throw InputError(fmt::format("players[{}].strategy[{}].probability", player, i),
                         fmt::format("must be finite and at least 0, got {}", probability));
      }
      try {
        if (probability > 0) {
          start.strategies[player].push_back({probability, game.read_action(player, action)});
        }
      } catch (const InputError&) {
        ++start.illegal[player];
      }
    }
  }
  return start;
}

}  // namespace duelfield
