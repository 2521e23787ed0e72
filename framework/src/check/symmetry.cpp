// The claims that the players are interchangeable, and that some coordinates are.
#include <algorithm>
#include <cmath>

#include "check/checks.hpp"

namespace duelfield::check {
namespace {

constexpr std::size_t kSpreadActions = 40;

/// Where two vectors differ most, if that is by more than rounding.
std::optional<std::size_t> worst_difference(const std::vector<double>& a,
                                            const std::vector<double>& b, double unit) {
  std::size_t worst = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    unit = std::max(unit, std::abs(a[i]));
    worst = std::abs(a[i] - b[i]) > std::abs(a[worst] - b[worst]) ? i : worst;
  }
  return std::abs(a[worst] - b[worst]) > kRounding * unit ? std::optional(worst) : std::nullopt;
}

/// Where M y and -M' y differ.
std::optional<std::size_t> skew_breach(const Instance& game, const std::vector<double>& y) {
  return worst_difference(game.matrix().gains(0, y), game.matrix().gains(1, y), game.scale());
}

/// A random vector finds a row where M + M' is not zero, and that row's unit vector a column.
void require_skew(Subject& subject) {
  const Instance& game = subject.game();
  const std::optional<std::size_t> row = skew_breach(game, subject.random_objective(0, 1, 999));
  if (!row) {
    return;
  }
  const std::vector<double> unit = dense({{*row, 1}}, game.dimension(0));
  if (const std::optional<std::size_t> column = skew_breach(game, unit)) {
    refute("is_symmetric is true, but M' is not -M:\nM[{0}][{1}] is {2} and M[{1}][{0}] is {3}",
           *column, *row, game.matrix().gains(0, unit)[*column],
           0 - game.matrix().gains(1, unit)[*column]);
  }
}

void require_shared(const Subject& subject, int player, const KnownAction& action) {
  const std::string claim =
      fmt::format("is_symmetric is true, but player {}'s action {}", player, shown(action.written));
  try {
    subject.read(1 - player, action.written);
  } catch (const InputError& error) {
    refute("{}\nis refused for player {}: {}", claim, 1 - player, error.what());
  }
  const KnownAction mirrored = subject.examine(1 - player, action.numbers, "the other player");
  if (!nearly_equal(action.embedding, mirrored.embedding)) {
    refute("{}\nembeds as {}, and for player {} as {}", claim, shown(action.embedding), 1 - player,
           shown(mirrored.embedding));
  }
}

using Orbits = std::vector<std::size_t>;

std::vector<double> averaged(const std::vector<double>& vector, const Orbits& least) {
  std::vector<double> sums(least.size());
  std::vector<double> sizes(least.size());
  for (std::size_t i = 0; i < least.size(); ++i) {
    sums[least[i]] += vector[i];
    ++sizes[least[i]];
  }
  std::vector<double> means;
  for (const std::size_t orbit : least) {
    means.push_back(sums[orbit] / sizes[orbit]);
  }
  return means;
}

/// Against marginals that are even on each orbit, all coordinates of an orbit must earn the same.
void require_even_gains(Subject& subject, int player, const std::array<Orbits, 2>& orbits) {
  const Instance& game = subject.game();
  const std::vector<double> opponent =
      averaged(subject.random_objective(1 - player, 1, 9), orbits[1 - player]);
  const std::vector<double> gains = game.matrix().gains(player, opponent);
  std::vector<double> of_least;
  for (const std::size_t least : orbits[player]) {
    of_least.push_back(gains[least]);
  }
  if (const auto i = worst_difference(gains, of_least, game.scale())) {
    refute("orbits(player {}) joins the coordinates {} and {},\nbut they earn {} and {} against {}",
           player, orbits[player][*i], *i, of_least[*i], gains[*i], shown(opponent));
  }
}

void require_spread(Subject& subject, int player, const Orbits& least) {
  const KnownAction action = subject.any_action(player);
  const std::string source = fmt::format("spread(player {}, {})", player, shown(action.numbers));
  const Mixture mixture =
      subject.call(source, [&] { return subject.game().spread(player, action.numbers); });
  std::vector<double> marginals(least.size());
  double total = 0;
  for (const auto& [probability, part] : mixture) {
    add_scaled(marginals, probability, subject.examine(player, part, source).embedding);
    total += probability;
  }
  if (std::abs(total - 1) > kRounding) {
    refute("{}\ngave {}, whose probabilities sum to {}", source, shown(mixture), total);
  }
  const std::vector<double> expected = averaged(dense(action.embedding, least.size()), least);
  if (const auto i = worst_difference(expected, marginals, 0)) {
    refute("{}\ngave {},\nwhose coordinate {} is {}, but the average over its orbit is {}", source,
           shown(mixture), *i, marginals[*i], expected[*i]);
  }
}

}  // namespace

std::string check_symmetry(Subject& subject) {
  subject.require(DF_SYMMETRY);
  if (!subject.call("is_symmetric()", [&] { return subject.game().is_symmetric(); })) {
    throw NotApplicable("not claimed for this game");
  }
  require_skew(subject);
  for (const int player : {0, 1}) {
    for (const KnownAction& action : subject.known(player)) {
      require_shared(subject, player, action);
    }
  }
  return "the players share their actions, and M' = -M";
}

std::string check_orbits(Subject& subject) {
  subject.require(DF_ORBITS);
  std::array<Orbits, 2> orbits;
  for (const int player : {0, 1}) {
    orbits[player] = subject.call(fmt::format("orbits(player {})", player),
                                  [&] { return subject.game().orbits(player).value(); });
  }
  for (const int player : {0, 1}) {
    require_even_gains(subject, player, orbits);
    for (Trials trials(kSpreadActions); trials.next();) {
      require_spread(subject, player, orbits[player]);
    }
  }
  return "the matrix is even on each, and actions spread over them";
}

}  // namespace duelfield::check
