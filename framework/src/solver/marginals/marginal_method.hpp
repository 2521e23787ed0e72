// The round of the methods that solve for marginals first. Each phase is a step.
//
//   describe   two polyhedra over the working sets; this is where the methods differ
//   solve      for a saddle point over them, and price: if a reply from outside gains, begin again
//   peel       its marginals into real actions, and offer those
//   project    where peeling got stuck; marginals that are out of reach give a cut
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "solver/blackboard.hpp"
#include "solver/decomposition/decompose.hpp"
#include "solver/method.hpp"
#include "solver/saddle/saddle_problem.hpp"
#include "solver/stall_guard.hpp"

namespace duelfield {

class MarginalMethod : public SteppedMethod {
 public:
  Bid bid() override;
  Step step() override;

 protected:
  /// Exact polyhedra take no cuts.
  MarginalMethod(Blackboard& blackboard, bool is_exact);

  /// Makes `sets_` on its first call, and `polyhedra_` over them, by rank and in their frames.
  virtual Step describe() = 0;
  /// Of describing, and of the rest of the round; see round_cost.
  virtual double cost_from_description() = 0;
  /// Told the replies that beat each saddle point. Says whether they change the next description
  /// in more than its working set.
  virtual bool priced(int player, const Pricing& pricing) = 0;
  /// Told how much probability peeling found no action for. Says whether the next description will
  /// be tighter for it, which spares the projection.
  virtual bool tightens_after(int /*player*/, double /*missing_mass*/) { return false; }

  /// Asked of each saddle point before pricing, which against marginals that are far out of reach
  /// would only swell the working sets. Says whether the next description will be tighter.
  virtual bool tightens_at_once() { return false; }

  /// Of the phases after the description, over `sets`.
  double round_cost(const WorkingSets& sets) const;
  /// Whether the last peeling that needed a projection missed most of the mass.
  bool is_far_out_of_reach() const { return is_far_out_of_reach_; }
  /// The players whose work is not the other's again.
  int distinct_players() const { return search_.is_symmetric() ? 1 : 2; }
  /// The latest saddle point's marginals: by coordinate in the frame, and as they are.
  const SparseVector& point(int player) const { return point_[player]; }
  std::vector<double> marginals(int player) const;

  Blackboard& blackboard_;
  Search& search_;
  const Instance& game_;
  WorkingSets sets_;
  std::array<Polyhedron, 2> polyhedra_;

 private:
  enum class Phase { kDescribe, kSolve, kPeel, kProject };

  double cost_to_offer();
  Step run_phase();
  Step lay_out();
  Step solve();
  bool price(Step& step);
  Step decompose(void (Decomposition::*stage)(), double cost);
  bool is_kept(int player, double bound) const;
  bool suffices(int player, Mixture strategy) const;
  Mixture thinned(int player, Mixture strategy) const;
  Aim aim(int player) const;
  void offer(double most_missing_mass);
  void conclude(Step& step);
  void lift_cuts(int player, const CoordinateSet& before);
  double peeling_cost(const WorkingSets& sets, int player, double support) const;
  double projection_cost() const;

  bool is_exact_;
  std::function<void()> poll_;
  Phase phase_ = Phase::kDescribe;
  std::array<std::vector<Cut>, 2> cuts_;  ///< By coordinate.
  std::optional<SaddleProblem> problem_;
  SaddlePoint saddle_;
  std::array<SparseVector, 2> point_;
  std::array<std::optional<Decomposition>, 2> decompositions_;
  double precision_;  ///< How near a decomposition must come.
  bool is_far_out_of_reach_ = false;
  bool is_loose_;  ///< It first tries a rough saddle point, and peeling alone.
  double round_spent_ = 0;
  int cover_rounds_ = 0;
  StallGuard guard_;
};

}  // namespace duelfield
