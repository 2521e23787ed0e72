#include "solver/marginal_solver.hpp"

#include <algorithm>
#include <utility>

#include "solver/stall_guard.hpp"
#include "solver/working_set.hpp"

namespace duelfield {
namespace {

// About 2 GB in the interior point method.
constexpr double kLargestFormulation = 4e6;
// A smaller decomposition takes no longer than starting a thread.
constexpr std::size_t kSupportWorthAThread = 80;
// The rival hears of any costlier projection before it starts.
constexpr double kUnannouncedCost = 1e8;
// Cover cuts settle a game within a few rounds, or not at all.
constexpr int kMostHastyRounds = 4;
// Below this, rounding decides.
constexpr double kFinestPrecision = 1e-13;
// Even a loose tolerance needs marginals that are precise enough to tell a cut from noise.
constexpr double kCoarsestPrecision = 1e-7;
// Gains that hint at a decomposition are magnified until the saddle point's error is this large.
constexpr double kMagnifiedError = 1e-3;

}  // namespace

MarginalSolver::MarginalSolver(Search& search, Rival rival)
    : search_(search),
      game_(search.game()),
      poll_([&search] { search.poll(); }),
      rival_(std::move(rival)),
      precision_(first_precision()) {
  for (const int player : {0, 1}) {
    sets_[player].used = first_working_set(search, player);
  }
}

double MarginalSolver::first_precision() const {
  return std::clamp(search_.tolerance() / 10, kFinestPrecision, kCoarsestPrecision);
}

double MarginalSolver::formulation_size() const {
  const double size = game_.formulation_size(0, sets_[0].used).value_or(kInfinity) +
                      game_.formulation_size(1, sets_[1].used).value_or(kInfinity);
  return size <= kLargestFormulation ? size : kInfinity;
}

std::size_t MarginalSolver::last_support() const {
  return std::min(support(last_marginals_[0]).size(), support(last_marginals_[1]).size());
}

void MarginalSolver::relax_and_cut(const std::function<bool()>& give_up) {
  search_.begin(Method::kRelaxAndCut);
  for (const int player : {0, 1}) {
    sets_[player].polyhedron = game_.relaxation(player).value();
    first_cut_[player] = sets_[player].polyhedron.rows.size();
  }
  Outcome outcome = round();
  while (outcome != Outcome::kFinished && !(outcome == Outcome::kCut && give_up())) {
    outcome = round();
  }
}

void MarginalSolver::solve_exactly() {
  exact_ = true;
  precision_ = first_precision();
  while (formulation_size() < kInfinity) {
    search_.begin(Method::kExtendedFormulation);
    // An exact round is too costly to repeat for a coordinate or two.
    if (has_grown_) {
      pad_working_sets(search_, last_marginals_, sets_);
    }
    for (const int player : {0, 1}) {
      poll_();
      sets_[player].polyhedron = game_.formulation(player, sets_[player].used).value();
    }
    if (round() == Outcome::kFinished) {
      return;
    }
  }
}

std::optional<SaddlePoint> MarginalSolver::find_saddle_point() {
  SaddleProblem problem(game_.matrix(), sets_, poll_);
  if (rival_ && problem.cost() < kInfinity) {
    rival_(problem.cost());
    if (search_.solved()) {
      return std::nullopt;
    }
  }
  search_.begin(exact_ ? Method::kExtendedFormulation : Method::kRelaxAndCut);
  spent_ += problem.cost();
  return problem.solve(precision_ / 10);
}

MarginalSolver::Outcome MarginalSolver::round() {
  search_.next_round();
  const auto saddle = find_saddle_point();
  if (!saddle) {
    return Outcome::kFinished;
  }
  last_marginals_ = saddle->marginals;
  const std::array before{sets_[0].used, sets_[1].used};
  if (grow_working_sets(search_, *saddle, sets_)) {
    has_grown_ = true;
    for (int player = 0; player < 2 && !exact_; ++player) {
      extend_cuts(player, before[player]);
    }
    return Outcome::kGrew;
  }
  std::array<Decomposition, 2> found = decompose_both(*saddle);
  spent_ += found[0].cost + found[1].cost;
  bool has_cut = false;
  for (const int player : {0, 1}) {
    if (std::ranges::any_of(found[player].strategy,
                            [](const auto& play) { return play.probability > 0; })) {
      search_.offer(player, std::move(found[player].strategy));
    }
    if (const auto& cut = found[search_.is_symmetric() ? 0 : player].cut; cut && !exact_) {
      sets_[player].polyhedron.rows.push_back({cut->normal, {-kInfinity, cut->bound}});
      has_cut = true;
    }
  }
  poll_();
  if (!search_.solved() && (found[0].is_hasty || found[1].is_hasty)) {
    ++hasty_rounds_;
    return Outcome::kCovered;
  }
  if (search_.solved() || has_cut) {
    return search_.solved() ? Outcome::kFinished : Outcome::kCut;
  }
  if (!found[0].reached || !found[1].reached) {
    return Outcome::kFinished;
  }
  hasty_rounds_ = kMostHastyRounds;
  precision_ /= 30;
  return precision_ > kFinestPrecision ? Outcome::kRefined : Outcome::kFinished;
}

std::array<Decomposition, 2> MarginalSolver::decompose_both(const SaddlePoint& saddle) {
  const double distance = std::max(precision_, 3 * std::min(saddle.error, kCoarsestPrecision));
  std::array<bool, 2> wanted{falls_short(0, saddle), falls_short(1, saddle)};
  if (search_.is_symmetric()) {
    wanted = {wanted[0] || wanted[1], false};
  }
  std::array<Decomposition, 2> found;
  const auto decompose_wanted = [&](double budget) {
    const auto work = [&](int player) {
      if (wanted[player]) {
        const Aim aim{distance, magnified_gains(player, saddle),
                      !exact_ && hasty_rounds_ < kMostHastyRounds, budget};
        found[player] =
            decompose(game_, player, saddle.marginals[player], sets_[player].used, aim, poll_);
      }
    };
    search_.for_both_players(work,
                             wanted[0] && wanted[1] && last_support() >= kSupportWorthAThread);
  };
  decompose_wanted(rival_ && !exact_ ? kUnannouncedCost : kInfinity);
  // After one player's cover cut there is another round anyway.
  if (const double put_off = found[0].cost_put_off + found[1].cost_put_off;
      put_off > 0 && !found[0].is_hasty && !found[1].is_hasty) {
    rival_(put_off);
    if (!search_.solved()) {
      search_.begin(Method::kRelaxAndCut);
      wanted = {found[0].cost_put_off > 0, found[1].cost_put_off > 0};
      decompose_wanted(kInfinity);
    }
  }
  return found;
}

// An equilibrium mixes only best replies to the other's marginals. Over a relaxation without cuts
// that says nothing new, since there every action within the support is one.
std::vector<double> MarginalSolver::magnified_gains(int player, const SaddlePoint& saddle) const {
  if (!game_.offers(DF_RESTRICTED_ORACLE) ||
      (!exact_ && sets_[player].polyhedron.rows.size() == first_cut_[player])) {
    return {};
  }
  std::vector<double> gains = game_.matrix().gains(player, saddle.marginals[1 - player]);
  const double factor = kMagnifiedError / (saddle.error * game_.scale());
  std::for_each(gains.begin(), gains.end(), [&](double& gain) { gain *= factor; });
  return gains;
}

// A player whose best strategy already guarantees the saddle point's value needs no other.
bool MarginalSolver::falls_short(int player, const SaddlePoint& saddle) const {
  const double value = saddle.value + game_.matrix().constant;
  return sign_of(player) * (value - search_.bound(player)) >
         0.4 * search_.tolerance() * game_.scale();
}

// A cut holds only on the coordinates that its oracle call covered. While some action breaks it,
// that action's new coordinates share the blame. The last oracle call sets the bound, so the cut is
// true.
void MarginalSolver::extend_cuts(int player, const CoordinateSet& before) {
  const Face face(game_, player, support(sets_[player].used));
  const std::size_t most_steps = 2 * (face.size() - support(before).size());
  std::vector<double> is_new(before.size());
  std::transform(before.begin(), before.end(), is_new.begin(), [](auto old) { return old == 0; });
  is_new = face.gather(is_new);
  std::vector<Polyhedron::Row>& rows = sets_[player].polyhedron.rows;
  for (std::size_t i = first_cut_[player]; i < rows.size() && most_steps > 0; ++i) {
    std::vector<double> normal(before.size());
    add_scaled(normal, 1, rows[i].terms);
    normal = face.gather(normal);
    Face::Answer worst = face.maximise(normal, precision_);
    for (std::size_t step = 0; step < most_steps && worst.vertex; ++step) {
      poll_();
      const double excess = worst.bound - rows[i].range.upper;
      const double blamed = dot(worst.vertex->embedding, is_new);
      if (excess <= precision_ || blamed <= 0) {
        break;
      }
      for (const Coordinate& term : worst.vertex->embedding) {
        normal[term.index] -= is_new[term.index] * excess / blamed;
      }
      worst = face.maximise(normal, precision_);
    }
    rows[i] = {face.scatter(normal), {-kInfinity, worst.bound}};
  }
}

void relax_and_cut(Search& search) {
  StallGuard guard(200, 0.9);
  MarginalSolver(search).relax_and_cut([&] { return guard.stalled(search.gap()); });
}

void extended_formulation(Search& search) { MarginalSolver(search).solve_exactly(); }

}  // namespace duelfield
