// Floating point finds the actions and guesses each basis, so that an exact round is mostly one
// linear solve and one best reply for each player.
#include <fmt/format.h>

#include "exact/arithmetic.hpp"
#include "exact/methods.hpp"
#include "exact/simplex.hpp"
#include "numeric/matrix_game.hpp"

namespace duelfield::exact {
namespace {

/// A reply that gains less than this share of the scale may only be exploiting the tableau's
/// perturbation.
constexpr double kClearGain = 1e-9;
constexpr std::size_t kRoundsPerTrace = 100;

/// The restricted game in floating point.
class Guide {
 public:
  explicit Guide(Proof& proof) : proof_(proof), tableau_(proof.poll()) {}

  /// Adds best replies to the strategies that are `unsettled`, until they gain nothing that is
  /// clear. Gives the last basis, or nothing if floating point fails.
  std::optional<Basis> basis(std::array<bool, 2> unsettled) {
    for (std::size_t round = 1;; ++round) {
      proof_.poll()();
      if (round % kRoundsPerTrace == 0) {
        proof_.trace(fmt::format("double oracle: {} by {} actions, in floating point",
                                 tableau_.actions(0), tableau_.actions(1)));
      }
      catch_up();
      if (!tableau_.solve()) {
        return std::nullopt;
      }
      Basis found;
      std::array<Mixture, 2> strategies;
      for (const int player : {0, 1}) {
        const std::vector<double> standing = tableau_.standing(player);
        for (std::size_t i = 0; i < standing.size(); ++i) {
          if (standing[i] >= 0) {
            found[player].push_back(i);
            strategies[player].push_back({standing[i], proof_.restricted().action(player, i)});
          }
        }
      }
      if (found[0].empty() || found[0].size() != found[1].size()) {
        return std::nullopt;
      }
      const bool first_grew = unsettled[0] && add_reply(0, strategies);
      if (!(unsettled[1] && add_reply(1, strategies)) && !first_grew) {
        return found;
      }
    }
  }

 private:
  void catch_up() {
    const RestrictedGame& game = proof_.restricted();
    for (const int player : {0, 1}) {
      while (tableau_.actions(player) < game.size(player)) {
        std::vector<double> payoffs;
        for (std::size_t other = 0; other < tableau_.actions(1 - player); ++other) {
          payoffs.push_back(game.rough_payoff(player, tableau_.actions(player), other));
        }
        tableau_.add(player, payoffs);
      }
    }
  }

  bool add_reply(int player, const std::array<Mixture, 2>& strategies) {
    const int rival = 1 - player;
    const Instance& game = proof_.game().floating();
    const std::vector<double> gains =
        game.matrix().gains(rival, game.marginals(player, strategies[player]));
    const Action reply = game.best_response(rival, gains, kClearGain * game.scale()).action;
    const double gain = duelfield::dot(game.embed(rival, reply), gains) -
                        duelfield::dot(game.embed(rival, strategies[rival][0].action), gains);
    const std::size_t known = proof_.restricted().size(rival);
    return gain > kClearGain * game.scale() && proof_.restricted().add(rival, reply) == known;
  }

  Proof& proof_;
  MatrixGame tableau_;
};

}  // namespace

void double_oracle(Proof& proof, const std::array<Mixture, 2>& floating) {
  RestrictedGame& game = proof.restricted();
  for (const int player : {0, 1}) {
    for (const WeightedAction& play : floating[player]) {
      proof.poll()();
      game.add(player, play.action);
    }
  }
  Guide guide(proof);
  Basis last = {{{0}, {0}}};
  std::array<bool, 2> unsettled = {true, true};
  while (!proof.is_complete()) {
    const std::optional<Basis> guess = guide.basis(unsettled);
    std::optional<BasicSolution> vertex =
        guess ? simplex(game, *guess, proof.poll()) : std::nullopt;
    if (!vertex) {
      vertex = simplex(game, last, proof.poll()).value();
    }
    last = vertex->basis;
    proof.trace(
        fmt::format("double oracle: a basis of {} in {} by {} actions, after {} exact pivots",
                    last[0].size(), game.size(0), game.size(1), vertex->pivots));
    const Rational value = vertex->value / proof.game().matrix().unit;
    const std::array<std::size_t, 2> known = {game.size(0), game.size(1)};
    for (const int player : {0, 1}) {
      ExactMixture strategy;
      for (std::size_t i = 0; i < last[player].size(); ++i) {
        if (const Rational& probability = vertex->probabilities[player][i]; !is_zero(probability)) {
          strategy.push_back({probability, game.action(player, last[player][i])});
        }
      }
      if (!proof.guarantees(player, value)) {
        // No action of the restricted game beats its equilibrium, and one of them ties.
        const auto [bound, reply] = proof.offer(player, strategy);
        if (player == 0 ? bound > value : bound < value) {
          throw PluginError(proof.game().floating().name(),
                            "the exact best_response missed a better action; run check-plugin");
        }
        if (bound != value && game.add(1 - player, reply) < known[1 - player]) {
          throw PluginError(proof.game().floating().name(),
                            "the exact payoff of two actions has changed; run check-plugin");
        }
      }
      unsettled[player] = !proof.guarantees(player, value);
    }
  }
}

}  // namespace duelfield::exact
