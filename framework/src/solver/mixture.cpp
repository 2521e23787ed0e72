#include "solver/mixture.hpp"

#include <algorithm>
#include <stdexcept>

#include "lp/linear_program.hpp"

namespace duelfield {
namespace {

void merge_repeats(Mixture& strategy) {
  std::stable_sort(strategy.begin(), strategy.end(),
                   [](const auto& a, const auto& b) { return a.action < b.action; });
  for (std::size_t i = 1; i < strategy.size(); ++i) {
    if (strategy[i].action == strategy[i - 1].action) {
      strategy[i].probability += std::exchange(strategy[i - 1].probability, 0.0);
    }
  }
}

void normalise(Mixture& strategy) {
  std::erase_if(strategy, [](const WeightedAction& play) { return !(play.probability > 0); });
  if (strategy.empty()) {
    throw std::logic_error("a method offered a strategy with no action");
  }
  double total = 0;
  for (const WeightedAction& play : strategy) {
    total += play.probability;
  }
  for (WeightedAction& play : strategy) {
    play.probability /= total;
  }
  std::stable_sort(strategy.begin(), strategy.end(),
                   [](const auto& a, const auto& b) { return a.probability > b.probability; });
}

/// Caratheodory: a basic solution of "same marginals, sum 1" has at most dimension + 1 actions.
void reduce_to_basis(const Instance& game, int player, Mixture& strategy) {
  LinearProgram program;
  for (const double marginal : game.marginals(player, strategy)) {
    program.add_row({marginal, marginal});
  }
  const std::size_t sum_row = program.add_row({1, 1});
  for (const WeightedAction& play : strategy) {
    SparseVector column = game.embed(player, play.action);
    column.push_back({sum_row, 1});
    program.add_column(-play.probability, {}, column);
  }
  if (program.solve()) {
    for (std::size_t i = 0; i < strategy.size(); ++i) {
      strategy[i].probability = program.solution()[i];
    }
  }
  normalise(strategy);
  strategy.resize(std::min(strategy.size(), sum_row + 1));
  normalise(strategy);
}

}  // namespace

void tidy(const Instance& game, int player, Mixture& strategy) {
  std::erase_if(strategy, [](const WeightedAction& play) { return !(play.probability > 0); });
  merge_repeats(strategy);
  normalise(strategy);
  if (strategy.size() > game.dimension(player) + 1) {
    reduce_to_basis(game, player, strategy);
  }
}

}  // namespace duelfield
