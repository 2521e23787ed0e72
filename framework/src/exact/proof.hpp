// What the exact methods share: the actions met so far with their payoffs, and the best strategies.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "exact/exact_game.hpp"

namespace duelfield::exact {

/// Thrown to give up the search for a proof.
struct Abandoned {
  std::string reason;
};

/// A matrix game on some of each player's actions.
class RestrictedGame {
 public:
  explicit RestrictedGame(ExactGame& game) : game_(game) {}

  std::size_t size(int player) const { return actions_[player].size(); }
  const Action& action(int player, std::size_t index) const { return actions_[player][index]; }
  /// Returns the action's index, which is the old size if it is new. Throws Abandoned if the table
  /// grows too large.
  std::size_t add(int player, const Action& action);

  /// Player 1's, times the matrix's unit, where `player` takes `own` and the opponent `other`.
  const Rational& payoff(int player, std::size_t own, std::size_t other) const {
    return player == 0 ? payoffs_[own][other] : payoffs_[other][own];
  }
  /// The same in floating point, shifted and scaled to lie within [-1, 1].
  double rough_payoff(int player, std::size_t own, std::size_t other) const {
    return player == 0 ? rough_[own][other] : rough_[other][own];
  }

 private:
  ExactGame& game_;
  std::array<std::vector<Action>, 2> actions_;
  std::array<std::map<Action, std::size_t>, 2> index_;
  std::array<std::vector<Embedding>, 2> embeddings_;
  std::size_t widenings_ = 0;  ///< The game's, when the embeddings were made.
  Matrix payoffs_;
  std::vector<std::vector<double>> rough_;
};

class Proof {
 public:
  /// `poll` may throw Abandoned. `trace` hears of each step.
  Proof(ExactGame game, std::function<void()> poll, std::function<void(const std::string&)> trace);
  Proof(const Proof&) = delete;
  Proof& operator=(const Proof&) = delete;

  ExactGame& game() { return game_; }
  RestrictedGame& restricted() { return restricted_; }
  const std::function<void()>& poll() const { return poll_; }
  void trace(const std::string& step) const { trace_(step); }

  /// Certifies a distribution, and keeps it unless an earlier one guarantees more.
  ExactGuarantee offer(int player, const ExactMixture& strategy);
  bool guarantees(int player, const Rational& value) const { return bound_[player] == value; }
  /// Whether the two best strategies guarantee the same.
  bool is_complete() const { return bound_[0] && bound_[0] == bound_[1]; }
  const Rational& value() const { return *bound_[0]; }
  const ExactMixture& best(int player) const { return best_[player]; }

 private:
  ExactGame game_;
  RestrictedGame restricted_{game_};
  std::function<void()> poll_;
  std::function<void(const std::string&)> trace_;
  std::array<std::optional<Rational>, 2> bound_;
  std::array<ExactMixture, 2> best_;
};

}  // namespace duelfield::exact
