#include "solver/learning/first_set.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/random.hpp"

namespace duelfield {
namespace {

// Enough to tell a coordinate's usual value.
constexpr std::size_t kSampleSize = 16;
// Objectives here have entries of about 1, and any good answer will do.
constexpr double kSampleAccuracy = 0.1;

// These were tuned on the oracle-only forms of Blotto and ranking.
// Lighter actions, and the tails of a block, are what is left of the first wild replies.
constexpr double kLightestAction = 1e-3;
constexpr double kTail = 0.03;
// A block's interval then widens by this share of its length, and by so many coordinates.
constexpr double kWidening = 0.15;
constexpr double kLeastWidening = 1;
// Below these, learning everything costs less than the rounds of growth that it saves.
constexpr std::size_t kSmallDimension = 1500;
constexpr std::size_t kMostWaste = 3;

void flag_interval(const PayoffMatrix::Side& side, const std::vector<double>& masses,
                   CoordinateSet& flags) {
  double total = 0;
  for (std::size_t rank = 0; rank < side.size(); ++rank) {
    total += masses[side[rank].coordinate];
  }
  double first = 0;
  double end = 0;
  double below = 0;
  for (std::size_t rank = 0; rank < side.size(); ++rank) {
    end += below < (1 - kTail) * total ? 1 : 0;
    below += masses[side[rank].coordinate];
    first += below <= kTail * total ? 1 : 0;
  }
  const double margin = kWidening * (end - first) + kLeastWidening;
  for (std::size_t rank = 0; rank < side.size() && total > 0; ++rank) {
    const auto place = static_cast<double>(rank);
    flags[side[rank].coordinate] |= place >= first - margin && place < end + margin ? 1 : 0;
  }
}

}  // namespace

Frame learn_frame(Search& search, int player, double& cost) {
  const Instance& game = search.game();
  Random random(0, "frame");
  std::vector<double> objective(game.dimension(player));
  const auto answer = [&] {
    search.poll();
    cost += search.oracle_cost(player);
    return game.embed(player, game.best_response(player, objective, kSampleAccuracy).action);
  };
  std::vector<SparseVector> sample;
  while (sample.size() < kSampleSize) {
    std::ranges::generate(objective, [&] { return 2 * random.fraction() - 1; });
    sample.push_back(answer());
  }
  Frame frame(game.matrix(), player, sample);
  for (const WeightedAction& play : search.best(player)) {
    frame.observe(game.embed(player, play.action));
  }
  // A charge on the coordinates that have not moved draws out those whose sign is guessed wrong.
  do {
    frame.guess_units(game.matrix(), player);
    for (std::size_t i = 0; i < objective.size(); ++i) {
      objective[i] = frame.has_moved(i) ? 0 : (-1 - random.fraction()) / frame.unit(i);
    }
  } while (frame.observe(answer()));
  return frame;
}

WorkingSet likely_set(const Search& search, int player, Frame frame) {
  const Instance& game = search.game();
  std::vector<double> masses(game.dimension(player));
  CoordinateSet flags(masses.size());
  const Mixture& best = search.best(player);
  for (const auto& [probability, action] : best) {
    for (const auto& [index, value] : frame.express(game.embed(player, action))) {
      masses[index] += probability * std::abs(value);
      flags[index] |= probability >= kLightestAction * best.front().probability ? 1 : 0;
    }
  }
  for (const PayoffMatrix::Comparison& block : game.matrix().comparisons) {
    flag_interval(block.sides[player], masses, flags);
  }
  const auto count = static_cast<std::size_t>(std::ranges::count(flags, 1));
  if (flags.size() <= std::max(kSmallDimension, kMostWaste * count)) {
    std::ranges::fill(flags, 1);
  }
  return {game, player, std::move(flags), std::move(frame)};
}

}  // namespace duelfield
