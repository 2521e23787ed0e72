// Mehrotra's predictor-corrector method on the equilibrium conditions of both players at once:
//
//   G z - C' u + s = 0,    C z = c,    z s = mu -> 0,    z, s > 0,
//
// where the dual slack s is each variable's shortfall from a best reply, and z . s is the gap. They
// split into two independent linear systems, one player's z with the other's u and s, which are the
// primal and the dual of the game's LP. Each takes a step of its own length.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "solver/saddle/newton_system.hpp"

namespace duelfield {

class InteriorPoint {
 public:
  struct Iterate {
    Stacked point;
    std::vector<double> dual_slack;  ///< Zero for a free variable.
  };

  InteriorPoint(const StandardForm& form, NewtonSystem& system);

  const Iterate& iterate() const { return now_; }
  /// The largest of the gap and the residuals. It is infinite after a breakdown.
  double error() const { return std::max(infeasibility_, gap_); }
  /// What rounding to the optimal face would drop.
  double stray_mass() const { return stray_mass_; }

  /// One step towards an error of `accuracy`. Says whether its direction was exact enough. Even an
  /// inexact one mostly gains, so it is taken, and the caller keeps the best point.
  bool step(double accuracy);

 private:
  using Steps = std::array<double, 2>;  ///< The lengths for the primal and for the dual.

  /// The Newton direction that changes each product z s by `change`.
  struct Direction : Iterate {
    std::vector<double> change;
    Stacked right_side;
  };

  template <class Visit>
  void for_bounded(const Visit& visit) const;
  template <class Term>
  double sum_bounded(const Term& term) const;
  void start();
  void measure();
  void solve_for(Direction& direction);
  void complete(Direction& direction) const;
  double product_after(std::uint32_t i, int player, const Steps& steps) const;
  double find_direction(double accuracy);
  Steps longest_steps(const Iterate& direction) const;
  void advance(const Steps& steps);

  const StandardForm& form_;
  NewtonSystem& system_;
  std::array<std::vector<std::uint32_t>, 2> bounded_;
  Iterate now_;
  Direction direction_;
  Direction trial_;
  Stacked residual_;
  std::vector<double> diagonal_;
  double gap_ = 0;
  double infeasibility_ = 0;
  double stray_mass_ = 0;
  double rho_;
};

}  // namespace duelfield
