#include "solver/working_set.hpp"

#include <algorithm>
#include <utility>

#include "solver/decomposition/face.hpp"

namespace duelfield {
namespace {

constexpr int kMostRepliesPerRound = 200;
// Against an early saddle point nearly every reply gains, and few of them will matter in the end.
constexpr double kMostGrowth = 1.5;
constexpr double kPadding = 1.3;
// The bonus that draws replies to new coordinates starts here, as a share of the scale, and
// doubles.
constexpr double kFirstBonus = 1e-5;

bool use(CoordinateSet& used, const SparseVector& embedding) {
  bool grew = false;
  for (const Coordinate& term : embedding) {
    grew |= std::exchange(used[term.index], 1) == 0;
  }
  return grew;
}

void complete_orbits(const Instance& game, int player, CoordinateSet& used) {
  if (const auto least = game.orbits(player)) {
    for (std::size_t i = 0; i < used.size(); ++i) {
      used[(*least)[i]] |= used[i];
    }
    for (std::size_t i = 0; i < used.size(); ++i) {
      used[i] = used[(*least)[i]];
    }
  }
}

double count(const CoordinateSet& used) {
  return static_cast<double>(std::count(used.begin(), used.end(), 1));
}

bool is_everything(const CoordinateSet& used) {
  return std::find(used.begin(), used.end(), 0) == used.end();
}

// Each reply's new coordinates are then made worthless, so that the next reply finds others.
bool grow(Search& search, const SaddlePoint& saddle, int player, CoordinateSet& used) {
  const Instance& game = search.game();
  std::vector<double> gains = game.matrix().gains(player, saddle.marginals[1 - player]);
  const double margin = std::max(0.2 * search.tolerance(), 10 * saddle.error) * game.scale();
  const double enough = kMostGrowth * count(used);
  int replies = 0;
  for (; replies < kMostRepliesPerRound && count(used) <= enough; ++replies) {
    search.poll();
    const SparseVector reply =
        game.embed(player, game.best_response(player, gains, search.accuracy()).action);
    if (dot(reply, gains) <= sign_of(player) * saddle.value + margin) {
      break;
    }
    for (const auto& [index, value] : reply) {
      gains[index] -= used[index] == 0 ? 4 * game.scale() / value : 0;
    }
    if (!use(used, reply)) {
      break;
    }
  }
  if (replies > 0) {
    complete_orbits(game, player, used);
  }
  return replies > 0;
}

// A bonus on every new coordinate makes a reply take those that fall short by less than it.
void pad(Search& search, const std::vector<double>& opponent, int player, CoordinateSet& used) {
  const Instance& game = search.game();
  const std::vector<double> gains = game.matrix().gains(player, opponent);
  const double enough = kPadding * count(used);
  std::vector<double> drawn(gains.size());
  for (double bonus = kFirstBonus; bonus < 1 && count(used) < enough;) {
    search.poll();
    for (std::size_t i = 0; i < gains.size(); ++i) {
      drawn[i] = gains[i] + (used[i] == 0 ? bonus * game.scale() : 0);
    }
    const Action reply = game.best_response(player, drawn, bonus * game.scale()).action;
    bonus *= use(used, game.embed(player, reply)) ? 1 : 2;
  }
  complete_orbits(game, player, used);
}

}  // namespace

CoordinateSet first_working_set(const Search& search, int player) {
  const Instance& game = search.game();
  // In a symmetric game the two sets must agree.
  const int guesser = search.is_symmetric() ? 0 : player;
  CoordinateSet used = game.working_set(guesser).value_or(CoordinateSet(game.dimension(player), 1));
  if (!is_everything(used)) {
    const Face face(game, guesser, support(used));
    if (!face.maximise(std::vector<double>(face.size()), 1).vertex) {
      use(used, game.embed(guesser, search.best(guesser).front().action));
    }
    complete_orbits(game, guesser, used);
  }
  return used;
}

void pad_working_sets(Search& search, const std::array<std::vector<double>, 2>& marginals,
                      std::array<StrategySet, 2>& sets) {
  pad(search, marginals[1], 0, sets[0].used);
  if (search.is_symmetric()) {
    sets[1].used = sets[0].used;
  } else {
    pad(search, marginals[0], 1, sets[1].used);
  }
}

bool grow_working_sets(Search& search, const SaddlePoint& saddle,
                       std::array<StrategySet, 2>& sets) {
  bool grew = false;
  for (const int player : {0, 1}) {
    if (player == 1 && search.is_symmetric()) {
      sets[1].used = sets[0].used;
    }
    grew |= !is_everything(sets[player].used) && grow(search, saddle, player, sets[player].used);
  }
  if (search.is_symmetric()) {
    sets[0].used = sets[1].used;
  }
  return grew;
}

}  // namespace duelfield
