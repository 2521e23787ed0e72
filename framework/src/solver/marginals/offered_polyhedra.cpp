#include "solver/marginals/offered_polyhedra.hpp"

#include <cmath>
#include <optional>

#include "solver/cost.hpp"
#include "solver/marginals/marginal_method.hpp"

namespace duelfield {
namespace {

// About 2 GB in the interior point method.
constexpr double kLargestFormulation = 4e6;
// Measured on formulations of 1e4 to 2e6 variables: the factor takes about this times size^1.5
// multiplications.
constexpr double kFactorWork = 20;
// Cuts may settle a game at any round, while this cost is certain. So cutting goes on until it has
// cost this share of it. Tuned on the sweep of random Blotto games.
constexpr double kCuttingShare = 0.08;
constexpr double kFallPerTrim = 0.8;

class RelaxAndCut : public MarginalMethod {
 public:
  explicit RelaxAndCut(Blackboard& blackboard) : MarginalMethod(blackboard, false) {
    blackboard.relaxation_holds = true;
  }
  RelaxAndCut(const RelaxAndCut&) = delete;
  RelaxAndCut& operator=(const RelaxAndCut&) = delete;
  ~RelaxAndCut() override { blackboard_.relaxation_holds = false; }

 private:
  bool has_begun() const { return sets_[0].size() > 0; }

  double cost_from_description() override {
    return round_cost(has_begun() ? sets_ : blackboard_.guessed_sets());
  }

  Step describe() override {
    Step step;
    if (!has_begun()) {
      sets_ = blackboard_.guessed_sets();
      polyhedra_ = {blackboard_.guessed_relaxation(0), blackboard_.guessed_relaxation(1)};
    }
    for (const int player : {0, 1}) {
      if (std::exchange(has_grown_[player], false)) {
        polyhedra_[player] = game_.relaxation(player, sets_[player].flags()).value();
        step.cost += search_.oracle_cost(player);
      }
    }
    return step;
  }

  bool priced(int player, const Pricing& pricing) override {
    blackboard_.marginals[player] = point(player);
    if (!pricing.replies.empty()) {
      has_grown_[player] = true;
      has_grown_[1 - player] |= search_.is_symmetric();
      blackboard_.grown_sets = sets_;
    }
    return false;
  }

  std::array<bool, 2> has_grown_{};
};

class ExtendedFormulation : public MarginalMethod {
 public:
  explicit ExtendedFormulation(Blackboard& blackboard) : MarginalMethod(blackboard, true) {}

  Bid bid() override {
    if (!has_begun() && blackboard_.relaxation_holds) {
      return {};
    }
    const Bid own = MarginalMethod::bid();
    return {own.to_offer * kCuttingShare, own.to_finish * kCuttingShare};
  }

 private:
  bool has_begun() const { return sets_[0].size() > 0; }

  /// The cost is cubic in the sets, so they are trimmed once the best strategies can be believed.
  const WorkingSets& latest_sets() {
    if (has_begun()) {
      return sets_;
    }
    const WorkingSets& wide =
        blackboard_.grown_sets ? *blackboard_.grown_sets : blackboard_.guessed_sets();
    if (search_.gap() < next_trim_) {
      next_trim_ = search_.gap() * kFallPerTrim;
      trimmed_ = trimmed(search_, wide, blackboard_.marginals);
    }
    return trimmed_ ? *trimmed_ : wide;
  }

  /// The extra variables of both formulations.
  double variables() {
    const WorkingSets& sets = latest_sets();
    if (const std::size_t size = sets[0].size() + sets[1].size(); size != sized_for_) {
      sized_for_ = size;
      variables_ = game_.formulation_size(0, sets[0].flags()).value() +
                   game_.formulation_size(1, sets[1].flags()).value();
    }
    return variables_;
  }

  /// A guess from the size alone, since even laying a large formulation out takes long.
  double cost_from_description() override {
    const double size = variables();
    return size > kLargestFormulation ? kInfinity
                                      : cost::kSaddleSteps * size *
                                            (cost::kPerEntry * cost::kEntriesPerVariable +
                                             cost::kBlocked * kFactorWork * std::sqrt(size));
  }

  Step describe() override {
    if (!has_begun()) {
      sets_ = latest_sets();
      pads_ = blackboard_.grown_sets && !trimmed_;
      against_ = blackboard_.marginals;
    }
    Step step;
    // An exact round is too costly to repeat for a coordinate or two.
    for (int player = 0; player < distinct_players() && pads_; ++player) {
      const std::vector<double> opponent =
          Frame().marginals(against_[1 - player], game_.dimension(1 - player));
      step.cost += pad(search_, player, opponent, sets_[player]).cost;
    }
    sets_[1] = sets_[distinct_players() - 1];
    if (variables() > kLargestFormulation) {
      return {step.cost, "sized the formulations", "they are too large", Step::Then::kRetire};
    }
    for (const int player : {0, 1}) {
      search_.poll();
      const CoordinateSet& used = sets_[player].flags();
      polyhedra_[player] = game_.formulation(player, used, used).value();
    }
    return step;
  }

  bool priced(int player, const Pricing& pricing) override {
    against_[player] = point(player);
    pads_ |= !pricing.replies.empty();
    return false;
  }

  double next_trim_ = kUsefulGap;
  std::optional<WorkingSets> trimmed_;
  std::size_t sized_for_ = 0;
  double variables_ = 0;
  bool pads_ = false;  ///< The guessed working sets proved too small.
  std::array<SparseVector, 2> against_;
};

}  // namespace

std::unique_ptr<SteppedMethod> relax_and_cut(Blackboard& blackboard) {
  return std::make_unique<RelaxAndCut>(blackboard);
}

std::unique_ptr<SteppedMethod> extended_formulation(Blackboard& blackboard) {
  return std::make_unique<ExtendedFormulation>(blackboard);
}

}  // namespace duelfield
