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

  /// Consecutive variables.
  struct Range {
    std::size_t first = 0;
    std::size_t end = 0;
  };

  /// The Newton direction that changes each product z s by `change`.
  struct Direction : Iterate {
    std::vector<double> change;
    Steps longest{};  ///< To the boundary.
  };

  template <class Visit>
  void for_bounded(const Visit& visit) const;
  template <class Term>
  double sum_bounded(const Term& term) const;
  void start();
  void measure();
  template <class Change>
  void solve_for(Direction& direction, const Change& change);
  void complete(Direction& direction) const;
  double product_after(std::size_t i, double own_step, double other_step) const;
  void correct(double target);
  double find_direction(double accuracy);
  void advance(const Steps& steps);

  const StandardForm& form_;
  NewtonSystem& system_;
  std::array<std::vector<Range>, 2> bounded_;  ///< By player.
  std::array<double, 2> bounded_count_{};
  Iterate now_;
  Direction direction_;
  Direction trial_;
  Stacked residual_;
  Stacked right_side_;
  std::vector<double> diagonal_;
  std::vector<double> inverse_;  ///< Of each bounded variable.
  double gap_ = 0;
  double infeasibility_ = 0;
  double stray_mass_ = 0;
  double rho_;
};

}  // namespace duelfield
