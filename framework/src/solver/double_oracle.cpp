#include "solver/double_oracle.hpp"

#include <algorithm>
#include <set>

#include "lp/linear_program.hpp"
#include "solver/stall_guard.hpp"

namespace duelfield {
namespace {

/// Maximise v subject to: the probabilities x sum to 1, and x' A[., j] >= v for each column j.
/// Row 0 and column 0 of the LP are that sum and v. Player 2's strategy is the duals.
class RestrictedGame {
 public:
  explicit RestrictedGame(Search& search)
      : game_(search.game()), program_([&search] { return search.must_stop(); }) {
    program_.add_row({1, 1});
    program_.add_column(-1, {-kInfinity, kInfinity});
  }

  /// Whether the action is new.
  bool add(int player, const Action& action) {
    if (!known_[player].insert(action).second) {
      return false;
    }
    const PayoffMatrix& matrix = game_.matrix();
    const std::vector<double> rival_gains =
        matrix.gains(1 - player, game_.marginals(player, {{1.0, action}}));
    const double centre = matrix.lowest / 2 + matrix.highest / 2 - matrix.constant;
    SparseVector entries{{0, sign_of(player)}};
    for (const SparseVector& rival : embeddings_[1 - player]) {
      const double payoff = sign_of(1 - player) * dot(rival, rival_gains);
      entries.push_back({entries.size(), (payoff - centre) / matrix.scale()});
    }
    if (player == 0) {
      program_.add_column(0, {}, entries);
    } else {
      program_.add_row({}, entries);
    }
    actions_[player].push_back(action);
    embeddings_[player].push_back(game_.embed(player, action));
    return true;
  }

  bool solve() { return program_.solve(); }

  Mixture strategy(int player) const {
    const std::span<const double> weights = player == 0 ? program_.solution() : program_.duals();
    Mixture result;
    for (std::size_t i = 0; i < actions_[player].size(); ++i) {
      if (weights[i + 1] > kNegligibleWeight) {
        result.push_back({weights[i + 1], actions_[player][i]});
      }
    }
    return result;
  }

 private:
  static constexpr double kNegligibleWeight = 1e-14;

  const Instance& game_;
  LinearProgram program_;
  std::array<std::set<Action>, 2> known_;
  std::array<std::vector<Action>, 2> actions_;
  std::array<std::vector<SparseVector>, 2> embeddings_;
};

}  // namespace

void double_oracle(Search& search) {
  RestrictedGame restricted(search);
  for (const int player : {0, 1}) {
    for (const WeightedAction& play : search.best(player)) {
      search.poll();
      restricted.add(player, play.action);
    }
  }
  // An approximate oracle on a continuum can find new actions for ever without closing the gap.
  const Instance& game = search.game();
  StallGuard guard(1000 + 20 * std::min(game.dimension(0), game.dimension(1)), 0.999);
  for (bool grew = true; grew && !search.solved() && !guard.stalled(search.gap());) {
    const bool solved = restricted.solve();
    search.next_round();
    const std::array strategies{restricted.strategy(0), restricted.strategy(1)};
    if (!solved || strategies[0].empty() || strategies[1].empty()) {
      return;
    }
    grew = false;
    for (const int player : {0, 1}) {
      grew |= restricted.add(1 - player, search.offer(player, strategies[player]).reply.action);
    }
  }
}

}  // namespace duelfield
