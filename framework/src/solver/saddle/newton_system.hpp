// The linear system of one interior point step. With G the skew matrix that gives each variable its
// owner's gain, C the constraints and D a positive diagonal, it is
//
//   (D + rho) dz - G dz + C' du = f,      C dz - delta du = g.
//
// Negating player 2's rows makes it symmetric and quasi-definite. The terms rho and delta are
// proximal: they damp a step without moving the solution, and make redundant equations harmless.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "numeric/sparse_ldl.hpp"
#include "solver/saddle/leaves.hpp"
#include "solver/saddle/standard_form.hpp"

namespace duelfield {

/// One number per variable, followed by one per equation.
using Stacked = std::vector<double>;

/// Infinite if any entry is NaN.
double largest_magnitude(const Stacked& vector);

class NewtonSystem {
 public:
  NewtonSystem(const StandardForm& form, std::function<void()> poll, int threads = 1);

  /// Of one factorisation and its solves; see cost.hpp. Infinite if the factor would not fit a
  /// reasonable time and memory, and then nothing else may be called.
  double step_cost() const { return step_cost_; }
  /// How many solves take as long as the products of one factorisation.
  double solves_per_factor() const { return solves_per_factor_; }
  /// Runs a task for each player, side by side if the system is large.
  void for_players(const std::function<void(int player)>& task);
  /// out = (G z - C' u, -C z) for the point (z, u).
  void apply(const Stacked& point, Stacked& out);
  void factor(std::span<const double> diagonal, double rho, double delta);
  /// Solves for (f, g) with the factor alone.
  void solve(const Stacked& right_side, Stacked& solution);
  /// Improves a solution a few times if a residual exceeds `accuracy`. Returns the largest
  /// residual.
  double refine(const Stacked& right_side, double accuracy, Stacked& solution);

 private:
  struct Correction {
    Stacked change;     ///< To the solution.
    Stacked effect;     ///< Of that change on the left side; orthogonal to the earlier effects.
    double square = 0;  ///< Of the effect's length.
  };

  /// Runs a task for each half of the indices below `count`.
  void for_halves(std::size_t count,
                  const std::function<void(std::size_t first, std::size_t end)>& task);
  /// The equations are the last unknowns.
  std::uint32_t first_multiplier() const {
    return static_cast<std::uint32_t>(kept_.size() - form_.equations.size());
  }
  void find_leaves();
  std::vector<std::uint32_t> long_equations() const;
  std::vector<Position> lay_out();
  void multiply(const Stacked& vector, Stacked& out);

  const StandardForm& form_;
  SecondThread second_thread_;
  std::array<Leaves, 2> leaves_;                  ///< By player.
  std::vector<StandardForm::Entry> constraints_;  ///< Those of the other variables.
  std::vector<std::uint32_t> kept_;     ///< The stacked indices that the factorisation sees.
  std::vector<std::uint32_t> unknown_;  ///< The inverse of kept_.
  std::vector<double> sign_;            ///< By stacked index: +1 for player 1, -1 for player 2.
  std::vector<double> diagonal_;        ///< By stacked index: D + rho, then -delta.
  std::vector<double> values_;   ///< The diagonal, the constant entries, then the leaves' products.
  std::vector<double> weights_;  ///< By variable: 1 / (D + rho).
  std::array<std::size_t, 2> first_product_{};
  double step_cost_ = kInfinity;
  double solves_per_factor_ = 0;
  std::optional<SparseLdl> ldl_;
  std::vector<double> reduced_;
  Stacked residual_;
  std::array<Correction, 6> corrections_;
};

}  // namespace duelfield
