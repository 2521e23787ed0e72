#include "solver/relax_and_cut.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/decomposition/decompose.hpp"
#include "solver/stall_guard.hpp"
#include "solver/working_set.hpp"

namespace duelfield {
namespace {

// About 2 GB in the interior point method.
constexpr double kLargestFormulation = 4e6;
// Below this, rounding decides.
constexpr double kFinestPrecision = 1e-13;

class MarginalSolver {
 public:
  enum class Outcome { kGrew, kCut, kRefined, kFinished };

  explicit MarginalSolver(Search& search)
      : search_(search), game_(search.game()), poll_([&search] { search.poll(); }) {
    for (const int player : {0, 1}) {
      sets_[player].used = first_working_set(search, player);
    }
  }

  /// Goes on until the search is solved, or `give_up` says so after a cut.
  void relax_and_cut(const std::function<bool()>& give_up) {
    search_.begin(Method::kRelaxAndCut);
    for (const int player : {0, 1}) {
      sets_[player].polyhedron = *game_.relaxation(player);
      first_cut_[player] = sets_[player].polyhedron.rows.size();
    }
    for (Outcome outcome = round(); outcome != Outcome::kFinished; outcome = round()) {
      if (outcome == Outcome::kGrew) {
        revalidate_cuts();
      } else if (outcome == Outcome::kCut && give_up()) {
        return;
      }
    }
  }

  void solve_exactly() {
    exact_ = true;
    precision_ = first_precision();
    while (formulation_size() <= kLargestFormulation) {
      search_.begin(Method::kExtendedFormulation);
      for (const int player : {0, 1}) {
        poll_();
        sets_[player].polyhedron = *game_.formulation(player, sets_[player].used);
      }
      if (round() == Outcome::kFinished) {
        return;
      }
    }
  }

  /// About how many rounds of cuts cost as much as the exact formulation would.
  double formulation_cost_in_rounds() const {
    constexpr double kRoundsPerVariable = 0.25;
    const double size = formulation_size();
    const auto coordinates =
        static_cast<double>(support(sets_[0].used).size() + support(sets_[1].used).size());
    return size <= kLargestFormulation ? kRoundsPerVariable * size / coordinates : kInfinity;
  }

 private:
  Outcome round() {
    search_.next_round();
    const auto saddle = find_saddle_point(game_.matrix(), sets_, precision_ / 10, poll_);
    if (!saddle) {
      return Outcome::kFinished;
    }
    if (const auto grew = grow_working_sets(search_, *saddle, sets_); grew[0] || grew[1]) {
      return Outcome::kGrew;
    }
    std::array<Decomposition, 2> found = decompose_both(*saddle);
    bool cut = false;
    for (const int player : {0, 1}) {
      if (!found[player].strategy.empty()) {
        search_.offer(player, std::move(found[player].strategy));
      }
      if (const auto& inequality = found[search_.is_symmetric() ? 0 : player].cut;
          inequality && !exact_) {
        sets_[player].polyhedron.rows.push_back(
            {inequality->normal, {-kInfinity, inequality->bound}});
        cut = true;
      }
    }
    if (search_.solved() || cut) {
      return search_.solved() ? Outcome::kFinished : Outcome::kCut;
    }
    precision_ /= 30;
    return precision_ > kFinestPrecision ? Outcome::kRefined : Outcome::kFinished;
  }

  std::array<Decomposition, 2> decompose_both(const SaddlePoint& saddle) {
    std::array<Decomposition, 2> found;
    const auto work = [&](int player) {
      found[player] = decompose(game_, player, saddle.marginals[player], sets_[player].used,
                                std::max(precision_, 3 * std::min(saddle.error, 1e-6)), poll_);
    };
    const bool first = falls_short(0, saddle);
    const bool second = falls_short(1, saddle);
    if (first && second && !search_.is_symmetric()) {
      search_.for_both_players(work);
    } else if (first || second) {
      work(first || search_.is_symmetric() ? 0 : 1);
    }
    return found;
  }

  /// A player whose best strategy already guarantees the saddle point's value needs no other.
  bool falls_short(int player, const SaddlePoint& saddle) const {
    const double value = saddle.value + game_.matrix().constant;
    return sign_of(player) * (value - search_.bound(player)) >
           0.4 * search_.tolerance() * game_.scale();
  }

  /// A cut holds only on the coordinates that its oracle call covered.
  void revalidate_cuts() {
    for (const int player : {0, 1}) {
      const Face face(game_, player, support(sets_[player].used));
      std::vector<Polyhedron::Row>& rows = sets_[player].polyhedron.rows;
      for (std::size_t i = first_cut_[player]; i < rows.size(); ++i) {
        poll_();
        std::vector<double> normal(game_.dimension(player));
        add_scaled(normal, 1, rows[i].terms);
        rows[i].range.upper = face.maximise(face.gather(normal), precision_).bound;
      }
    }
  }

  double formulation_size() const {
    return game_.formulation_size(0, sets_[0].used).value_or(kInfinity) +
           game_.formulation_size(1, sets_[1].used).value_or(kInfinity);
  }

  /// Even a loose tolerance needs marginals that are precise enough to tell a cut from noise.
  double first_precision() const {
    return std::clamp(search_.tolerance() / 10, kFinestPrecision, 1e-7);
  }

  Search& search_;
  const Instance& game_;
  std::function<void()> poll_;
  std::array<StrategySet, 2> sets_;
  std::array<std::size_t, 2> first_cut_{};
  bool exact_ = false;
  double precision_ = first_precision();  ///< How near a decomposition must come.
};

}  // namespace

void relax_and_cut(Search& search) {
  StallGuard guard(200, 0.9);
  MarginalSolver(search).relax_and_cut([&] { return guard.stalled(search.gap()); });
}

void extended_formulation(Search& search) { MarginalSolver(search).solve_exactly(); }

// Like renting skis: cut until that has cost what the formulation would, or is plainly too slow.
void solve_for_marginals(Search& search) {
  MarginalSolver solver(search);
  if (search.game().offers(DF_RELAXATION)) {
    double rounds = 0;
    double affordable = 0;
    std::optional<StallGuard> guard;
    solver.relax_and_cut([&] {
      if (!guard) {
        affordable = solver.formulation_cost_in_rounds();
        guard.emplace(static_cast<std::size_t>(std::clamp(affordable / 4, 3.0, 12.0)), 0.3);
      }
      return guard->stalled(search.gap()) || ++rounds >= affordable;
    });
  }
  if (!search.solved()) {
    solver.solve_exactly();
  }
}

}  // namespace duelfield
