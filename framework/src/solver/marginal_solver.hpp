// The loop of the methods that solve for marginals first: find a saddle point over two polyhedra,
// decompose its marginals into real actions, and offer those to the certificate.
#pragma once

#include <array>
#include <functional>

#include "solver/decomposition/decompose.hpp"
#include "solver/saddle/interior_point.hpp"
#include "solver/search.hpp"

namespace duelfield {

class MarginalSolver {
 public:
  /// Told the cost of each saddle point and long projection before it is paid. It may solve the
  /// search itself.
  using Rival = std::function<void(double cost)>;

  explicit MarginalSolver(Search& search, Rival rival = {});

  /// Over the game's relaxations, cutting off marginals that are out of reach. Goes on until the
  /// search is solved, or `give_up` says so after a cut.
  void relax_and_cut(const std::function<bool()>& give_up);
  /// Over the game's exact formulations, which need no cuts but are far larger.
  void solve_exactly();

  const CoordinateSet& working_set(int player) const { return sets_[player].used; }
  /// The extra variables of both exact formulations; infinite if there are none, or too many.
  double formulation_size() const;
  /// The fewer of the two players' coordinates that the last saddle point used.
  std::size_t last_support() const;
  /// The cost of all rounds so far; see cost.hpp.
  double spent() const { return spent_; }

 private:
  enum class Outcome { kGrew, kCovered, kCut, kRefined, kFinished };

  Outcome round();
  std::optional<SaddlePoint> find_saddle_point();
  std::array<Decomposition, 2> decompose_both(const SaddlePoint& saddle);
  std::vector<double> magnified_gains(int player, const SaddlePoint& saddle) const;
  bool falls_short(int player, const SaddlePoint& saddle) const;
  void extend_cuts(int player, const CoordinateSet& before);
  double first_precision() const;

  Search& search_;
  const Instance& game_;
  std::function<void()> poll_;
  Rival rival_;
  std::array<StrategySet, 2> sets_;
  std::array<std::size_t, 2> first_cut_{};  ///< The relaxation's own rows come before it.
  bool exact_ = false;
  double precision_;        ///< How near a decomposition must come.
  bool has_grown_ = false;  ///< The first working sets proved too small.
  std::array<std::vector<double>, 2> last_marginals_;
  double spent_ = 0;
  int hasty_rounds_ = 0;
};

/// The two loops as methods of their own.
void relax_and_cut(Search& search);
void extended_formulation(Search& search);

}  // namespace duelfield
