// The state of column generation: the restricted game, and a stability centre for each player.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <span>
#include <vector>

#include "numeric/matrix_game.hpp"
#include "solver/search.hpp"

namespace duelfield {

class RestrictedMaster {
 public:
  /// Starts from the likeliest action of each of the search's best strategies.
  explicit RestrictedMaster(Search& search);

  /// Takes the search's best strategies as centres, where they are better.
  void adopt_centres();
  /// Prices once for each player. Says whether that found an action or moved a centre.
  bool round();

  /// Between the centres. It is an estimate that steers the method; only offers give bounds.
  double gap() const;
  bool centres_have_met() const;
  /// The centres that have moved since they were last taken; the others are empty.
  std::array<Mixture, 2> take_centres();
  /// Of the restricted game. Both are empty if it cannot be solved, and one is in a symmetric game.
  std::array<Mixture, 2> equilibrium();

  std::size_t actions(int player) const { return restricted_.actions(player); }
  /// The actions that player 1's restricted equilibrium uses.
  std::size_t basis() const;
  /// See cost.hpp.
  double spent() const;

 private:
  struct Known {
    const Action* action = nullptr;
    SparseVector embedding;
    bool active = false;
    int visits = 0;  ///< An action that keeps coming back stays for good, so nothing cycles.
  };

  /// A mixed strategy over known actions, with the opponent's gains against it.
  struct Blend {
    std::vector<double> weights;
    std::vector<double> gains;
  };

  struct Side {
    std::map<Action, std::size_t> number;
    std::vector<Known> known;
    std::vector<std::size_t> active;  ///< The known action behind each of the restricted game's.
    Blend centre;
    double conceded = kInfinity;  ///< The most that the opponent earns against the centre.
    bool has_moved = false;
    double smoothing = 0;  ///< The centre's share of the next blend.
  };

  std::size_t learn(int player, const Action& action);
  std::vector<double> gains_against(int player, const SparseVector& embedding) const;
  void activate(int player, std::size_t number, std::span<const double> opponent_gains);
  bool admit(int player, const Action& reply);
  Blend restricted_strategy(int player) const;
  Mixture mixture(int player, const Blend& blend) const;
  bool makes_offers(int player) const;
  bool price_against(int player);
  static Blend mix(Blend blend, double share, const Blend& other);
  void retire_idle(int player);

  Search& search_;
  const Instance& game_;
  double middle_;  ///< Of the payoff range, without the constant.
  MatrixGame restricted_;
  std::array<Side, 2> sides_;
  double oracle_cost_ = 0;
};

}  // namespace duelfield
