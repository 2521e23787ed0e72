#include "solver/learning/learnt_relaxation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solver/learning/first_set.hpp"
#include "solver/learning/learner.hpp"
#include "solver/marginals/marginal_method.hpp"

namespace duelfield {
namespace {

// Learning takes about this many oracle calls for each coordinate.
constexpr double kCallsPerCoordinate = 1.2;
// Column generation finishes most small games in fewer rounds, and shows little of the others.
constexpr double kRoundsBeforeLearning = 60;
// Its forecast is rough, so it also gets a head start: this multiple of the first round here, up to
// about a fifth of a second. Tuned on random search trees, where learning is in vain.
constexpr double kHeadStartOverRound = 2;
constexpr double kLongestHeadStart = 8e7;
// If peeling misses this much probability, an inequality is missing rather than a cut or two. Once
// some have been found, a smaller miss is reason to look again.
constexpr double kFirstMiss = 0.2;
constexpr double kLaterMiss = 1e-3;
constexpr int kMostSearches = 4;
// A random opponent puts this share of a working coordinate's mean mass on every other, so that
// gains rise wherever they can.
constexpr double kBackground = 0.01;

class LearntRelaxation : public MarginalMethod {
 public:
  explicit LearntRelaxation(Blackboard& blackboard)
      : MarginalMethod(blackboard, false), learners_{{{search_, 0}, {search_, 1}}} {}

  // It promises no finish if its rows leave the marginals far out of reach, as with search trees.
  Bid bid() override {
    const Bid own = MarginalMethod::bid();
    return is_far_out_of_reach() && own.to_finish > 0 ? Bid{own.to_offer} : own;
  }

 private:
  bool has_begun() const { return !sets_[0].flags().empty(); }

  double cost_from_description() override {
    if (!has_begun() && blackboard_.generation_rounds < kRoundsBeforeLearning) {
      return kInfinity;
    }
    const WorkingSets sets =
        has_begun() ? sets_ : WorkingSets{likely_set(search_, 0, {}), likely_set(search_, 1, {})};
    double total = round_cost(sets);
    for (int player = 0; player < distinct_players(); ++player) {
      total += kCallsPerCoordinate * search_.oracle_cost(player) *
               static_cast<double>(sets[player].size() - learnt_[player]);
    }
    const double head_start = std::min(kHeadStartOverRound * total, kLongestHeadStart);
    return has_begun() || blackboard_.generation_cost >= head_start ? total : kInfinity;
  }

  Step describe() override {
    std::array<double, 2> costs{};
    const double cost = search_.oracle_cost(1) * static_cast<double>(game_.dimension(1));
    const auto for_distinct_players = [&](const auto& work) {
      search_.for_both_players(
          [&](int player) { player < distinct_players() ? work(player) : void(); },
          search_.is_symmetric() ? 0 : cost);
      sets_[1] = sets_[distinct_players() - 1];
    };
    if (!has_begun()) {
      for_distinct_players([&](int player) {
        sets_[player] = likely_set(search_, player, learn_frame(search_, player, costs[player]));
      });
    }
    const WorkingSets before = sets_;
    std::array<Learner::Lesson, 2> lessons;
    for_distinct_players([&](int player) {
      lessons[player] = learners_[player].learn(sets_[player], [&](Random& random) {
        return random_marginals(before[1 - player], 1 - player, random);
      });
    });
    Step step;
    for (const int player : {0, 1}) {
      const Learner::Lesson& lesson = lessons[player];
      polyhedra_[player] = lessons[player % distinct_players()].polyhedron;
      learnt_[player] = sets_[player].size();
      step.cost += costs[player] + lesson.cost;
      if (player < distinct_players()) {
        step.work += fmt::format(
            "player {}: learnt {} equations, {} inequalities and {} bounds in {} oracle calls; ",
            player + 1, lesson.equations, lesson.inequalities, lesson.bounds, lesson.calls);
      }
    }
    return step;
  }

  /// Random masses on the player's working set, which add up to those of the last saddle point.
  std::vector<double> random_marginals(const WorkingSet& set, int player, Random& random) const {
    double mass = 0;
    for (const Coordinate& term : point(player)) {
      mass += std::abs(term.value);
    }
    SparseVector masses;
    for (std::size_t i = 0; i < set.flags().size(); ++i) {
      const double share = set.flags()[i] != 0 ? -std::log1p(-random.fraction()) : kBackground;
      masses.push_back({i, share * mass / static_cast<double>(set.size())});
    }
    return set.frame().marginals(masses, game_.dimension(player));
  }

  bool priced(int player, const Pricing& pricing) override {
    const int owner = player % distinct_players();
    bool contradicts = false;
    for (const SparseVector& reply : pricing.replies) {
      contradicts |= learners_[owner].admit(sets_[owner].frame().express(reply));
    }
    return contradicts;
  }

  /// Marginals that guarantee clearly more than the value can be are out of reach.
  bool tightens_at_once() override {
    bool tightens = false;
    for (int player = 0; player < distinct_players(); ++player) {
      const int rival = 1 - player;
      const std::vector<double> gains = game_.matrix().gains(rival, marginals(player));
      const Action reply = game_.best_response(rival, gains, search_.accuracy_for_now()).action;
      const double secured =
          sign_of(rival) * dot(game_.embed(rival, reply), gains) + game_.matrix().constant;
      if (searches_[player] == 0 &&
          sign_of(player) * (secured - search_.bound(rival)) > search_.gap() * game_.scale()) {
        tightens |= tightens_after(player, 1);
      }
    }
    return tightens;
  }

  bool tightens_after(int player, double missing_mass) override {
    int& searches = searches_[player];
    const bool seeks = searches == 0 ? missing_mass >= kFirstMiss
                                     : missing_mass >= kLaterMiss && searches < kMostSearches &&
                                           learners_[player].found_inequalities();
    if (seeks) {
      ++searches;
      learners_[player].seek_inequalities();
    }
    return seeks;
  }

  std::array<Learner, 2> learners_;
  std::array<std::size_t, 2> learnt_{};  ///< The sizes of the working sets at the last lesson.
  std::array<int, 2> searches_{};        ///< For inequalities.
};

}  // namespace

std::unique_ptr<SteppedMethod> learnt_relaxation(Blackboard& blackboard) {
  return std::make_unique<LearntRelaxation>(blackboard);
}

}  // namespace duelfield
