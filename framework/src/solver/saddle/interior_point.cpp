// Mehrotra's predictor-corrector method on the equilibrium conditions of both players at once:
//
//   G z - C' u + s = 0,    C z = c,    z s = mu -> 0,    z, s > 0,
//
// where s is each variable's shortfall from a best reply, and z . s is the gap. They split into two
// independent linear systems, one player's z with the other's u and s, which are the primal and the
// dual of the game's LP. Each of these two camps takes a step of its own length.
#include "solver/saddle/interior_point.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/cost.hpp"
#include "solver/stall_guard.hpp"

namespace duelfield {
namespace {

constexpr int kMostIterations = 150;
// Above this error, slow steps come from a poor start and will pass. Below it they come from
// rounding.
constexpr double kRoundingMatters = 1e-6;
constexpr int kPatience = 10;
// Within this factor of the accuracy, the point is likely to be good enough as it is.
constexpr double kNear = 30;
constexpr int kPatienceWhenNear = 4;

// The first rho of the Newton system. Less makes the factor unstable, and more slows the steps.
constexpr double kFirstProximity = 1e-7;
constexpr double kLeastProximity = 1e-8;
constexpr double kDeltaOverRho = 1e-2;
constexpr int kMostFactorisations = 4;
// A step's equations are solved to this share of the error that it starts from.
constexpr double kStepAccuracy = 1e-2;
// A step stops this share short of the boundary, and nearer as the gap closes.
constexpr double kWidestMargin = 1e-2;
constexpr double kNarrowestMargin = 1e-4;
// The start lifts each variable by this share of the mean, and each shortfall to this share of the
// largest gain. Ten times more of either took more steps on Blotto.
constexpr double kStartingLift = 0.5;
constexpr double kStartingShortfall = 0.1;
// A corrector costs a solve, which is not worth it once steps are this long.
constexpr int kMostCorrectors = 2;
constexpr double kLongStep = 0.7;

using Steps = std::array<double, 2>;

struct Iterate {
  Stacked point;
  std::vector<double> shortfall;  ///< Zero for a free variable.
};

class InteriorPoint {
 public:
  InteriorPoint(const StandardForm& form, NewtonSystem& system)
      : form_(form), system_(system), diagonal_(form.variables.size()) {
    for (std::uint32_t i = 0; i < form.variables.size(); ++i) {
      if (!form.variables[i].free) {
        bounded_[form.variables[i].player].push_back(i);
      }
    }
    start();
    measure();
  }

  const Iterate& iterate() const { return now_; }
  double error() const { return std::max(gap_, infeasibility_); }
  /// What rounding to the optimal face would drop.
  double stray_mass() const { return stray_mass_; }

  void step(double accuracy) {
    for_bounded([&](std::uint32_t i, int) { diagonal_[i] = now_.shortfall[i] / now_.point[i]; });
    const double wanted = kStepAccuracy * std::max(accuracy, std::min(error(), 1e-3));
    double left = 0;
    for (int attempt = 0; attempt < kMostFactorisations; ++attempt) {
      system_.factor(diagonal_, rho_, kDeltaOverRho * rho_);
      left = find_direction(wanted);
      if (left <= kNear * wanted) {
        break;
      }
      rho_ *= 10;
    }
    if (left <= wanted && rho_ > kLeastProximity) {
      rho_ /= 3;
    }
    Steps steps = longest_steps(direction_);
    const double fraction = 1 - std::clamp(gap_, kNarrowestMargin, kWidestMargin);
    for (double& length : steps) {
      length = std::min(1.0, fraction * length);
    }
    advance(steps);
    measure();
  }

 private:
  template <class Visit>
  void for_bounded(const Visit& visit) const {
    for (const int player : {0, 1}) {
      for (const std::uint32_t i : bounded_[player]) {
        visit(i, player);
      }
    }
  }

  /// The least-norm solution of the equations, lifted clear of zero.
  void start() {
    const std::size_t variables = form_.variables.size();
    constexpr double kIgnorePayoff = 1e4;
    for_bounded([&](std::uint32_t i, int) { diagonal_[i] = kIgnorePayoff; });
    system_.factor(diagonal_, 1, 1e-12);
    right_side_.assign(variables, 0.0);
    for (const StandardForm::Equation& equation : form_.equations) {
      right_side_.push_back(equation.right_side);
    }
    system_.solve(right_side_, kInfinity, now_.point);
    std::fill(now_.point.begin() + static_cast<std::ptrdiff_t>(variables), now_.point.end(), 0.0);
    apply_operator(form_, now_.point, residual_);
    now_.shortfall.resize(variables);
    for (const std::vector<std::uint32_t>& own : bounded_) {
      double mass = 1e-6;
      double gain = 1e-6;
      for (const std::uint32_t i : own) {
        mass += std::abs(now_.point[i]);
        gain = std::max(gain, std::abs(residual_[i]));
      }
      for (const std::uint32_t i : own) {
        now_.point[i] =
            std::abs(now_.point[i]) + kStartingLift * mass / static_cast<double>(own.size());
        now_.shortfall[i] = kStartingShortfall * gain;
      }
    }
  }

  void measure() {
    const std::size_t variables = form_.variables.size();
    apply_operator(form_, now_.point, residual_);
    for (std::size_t i = 0; i < form_.equations.size(); ++i) {
      residual_[variables + i] += form_.equations[i].right_side;
    }
    gap_ = infeasibility_ = stray_mass_ = 0;
    for_bounded([&](std::uint32_t i, int) {
      residual_[i] += now_.shortfall[i];
      gap_ += now_.point[i] * now_.shortfall[i];
      stray_mass_ += now_.point[i] < now_.shortfall[i] ? now_.point[i] : 0;
    });
    for (const double entry : residual_) {
      infeasibility_ = std::max(infeasibility_, std::abs(entry));
    }
  }

  /// The Newton direction that changes each product z s by `change_`.
  double solve_for(double accuracy, Iterate& direction) {
    right_side_ = residual_;
    for_bounded([&](std::uint32_t i, int) { right_side_[i] += change_[i] / now_.point[i]; });
    const double left = system_.solve(right_side_, accuracy, direction.point);
    direction.shortfall.resize(now_.shortfall.size());
    for_bounded([&](std::uint32_t i, int) {
      direction.shortfall[i] = change_[i] / now_.point[i] - diagonal_[i] * direction.point[i];
    });
    return left;
  }

  double product_after(std::uint32_t i, int player, const Steps& steps) const {
    return (now_.point[i] + steps[player] * direction_.point[i]) *
           (now_.shortfall[i] + steps[1 - player] * direction_.shortfall[i]);
  }

  double find_direction(double accuracy) {
    change_.resize(now_.shortfall.size());
    for_bounded([&](std::uint32_t i, int) { change_[i] = -now_.point[i] * now_.shortfall[i]; });
    solve_for(kInfinity, direction_);
    Steps steps = longest_steps(direction_);
    steps = {std::min(steps[0], 1.0), std::min(steps[1], 1.0)};
    double predicted = 0;
    for_bounded([&](std::uint32_t i, int player) { predicted += product_after(i, player, steps); });
    const double count = std::max<double>(1, bounded_[0].size() + bounded_[1].size());
    const double centring = gap_ > 0 ? std::min(1.0, std::pow(predicted / gap_, 4)) : 0;
    const double target = centring * gap_ / count;
    for_bounded([&](std::uint32_t i, int) {
      change_[i] += target - direction_.point[i] * direction_.shortfall[i];
    });
    double left = solve_for(accuracy, direction_);
    // Gondzio's correctors: pull the products that block a longer step back towards the target.
    for (int corrector = 0; corrector < kMostCorrectors; ++corrector) {
      steps = longest_steps(direction_);
      steps = {std::min(steps[0], 1.0), std::min(steps[1], 1.0)};
      if (std::min(steps[0], steps[1]) > kLongStep) {
        break;
      }
      const Steps hoped{std::min(1.0, 1.5 * steps[0] + 0.1), std::min(1.0, 1.5 * steps[1] + 0.1)};
      for_bounded([&](std::uint32_t i, int player) {
        const double product = product_after(i, player, hoped);
        change_[i] +=
            std::max(std::clamp(product, target / 10, 10 * target) - product, -10 * target);
      });
      const double trial_left = solve_for(accuracy, trial_);
      const Steps longer = longest_steps(trial_);
      if (std::min(longer[0], 1.0) + std::min(longer[1], 1.0) < 1.02 * (steps[0] + steps[1])) {
        break;
      }
      std::swap(direction_, trial_);
      left = trial_left;
    }
    return left;
  }

  Steps longest_steps(const Iterate& direction) const {
    Steps rate{1e-9, 1e-9};
    for_bounded([&](std::uint32_t i, int player) {
      rate[player] = std::max(rate[player], -direction.point[i] / now_.point[i]);
      rate[1 - player] = std::max(rate[1 - player], -direction.shortfall[i] / now_.shortfall[i]);
    });
    return {1 / rate[0], 1 / rate[1]};
  }

  void advance(const Steps& steps) {
    const std::size_t variables = form_.variables.size();
    for (std::size_t i = 0; i < variables; ++i) {
      const int player = form_.variables[i].player;
      now_.point[i] += steps[player] * direction_.point[i];
      now_.shortfall[i] += steps[1 - player] * direction_.shortfall[i];
    }
    for (std::size_t i = 0; i < form_.equations.size(); ++i) {
      const int player = form_.equations[i].player;
      now_.point[variables + i] += steps[1 - player] * direction_.point[variables + i];
    }
  }

  const StandardForm& form_;
  NewtonSystem& system_;
  std::array<std::vector<std::uint32_t>, 2> bounded_;
  Iterate now_;
  Iterate direction_;
  Iterate trial_;
  Stacked residual_;
  Stacked right_side_;
  std::vector<double> diagonal_;
  std::vector<double> change_;
  double gap_ = 0;
  double infeasibility_ = 0;
  double stray_mass_ = 0;
  double rho_ = kFirstProximity;
};

/// Rounds to zero what the optimal face does not use, smallest first, up to a total of `mass`.
void drop_strays(Iterate& iterate, double mass) {
  std::vector<double*> strays;
  for (std::size_t i = 0; i < iterate.shortfall.size(); ++i) {
    if (iterate.point[i] > 0 && iterate.point[i] < std::min(iterate.shortfall[i], mass)) {
      strays.push_back(&iterate.point[i]);
    }
  }
  std::sort(strays.begin(), strays.end(),
            [](double* a, double* b) { return std::pair(*a, a) < std::pair(*b, b); });
  for (auto stray = strays.begin(); stray != strays.end() && **stray <= mass; ++stray) {
    mass -= std::exchange(**stray, 0.0);
  }
}

SaddlePoint extract(const StandardForm& form, Iterate iterate, double error, double scale) {
  drop_strays(iterate, error);
  SaddlePoint result;
  result.error = error;
  for (const int player : {0, 1}) {
    for (const std::uint32_t i : form.variable_of[player]) {
      result.marginals[player].push_back(i == StandardForm::kAbsent ? 0 : iterate.point[i]);
    }
  }
  for (const auto& [row, column, value] : form.payoff) {
    result.value += scale * value * iterate.point[row] * iterate.point[column];
  }
  return result;
}

}  // namespace

SaddleProblem::SaddleProblem(const PayoffMatrix& matrix, const std::array<StrategySet, 2>& sets,
                             std::function<void()> poll)
    : scale_(matrix.scale()), poll_(std::move(poll)), form_(standard_form(matrix, sets)) {
  poll_();
  if (!form_.variables.empty()) {
    system_.emplace(form_, poll_);
  }
}

double SaddleProblem::cost() const {
  return system_ ? cost::kSaddleSteps * system_->step_cost() : kInfinity;
}

std::optional<SaddlePoint> SaddleProblem::solve(double accuracy) {
  if (cost() == kInfinity) {
    return std::nullopt;
  }
  InteriorPoint method(form_, *system_);
  Iterate best;
  std::pair least{kInfinity, kInfinity};
  StallGuard guard(kPatience, 0.9);
  StallGuard near_guard(kPatienceWhenNear, 0.5);
  for (int iteration = 0; iteration < kMostIterations && std::isfinite(method.error());
       ++iteration) {
    poll_();
    // Once the error is small enough, a point is better for having less mass off the optimal face.
    const std::pair standing{std::max(method.error(), accuracy), method.stray_mass()};
    if (standing < least) {
      least = standing;
      best = method.iterate();
    }
    const double left = std::max(least.first, least.second);
    if (left <= accuracy || (least.first <= kRoundingMatters && guard.stalled(method.error())) ||
        (least.first <= kNear * accuracy && near_guard.stalled(left))) {
      break;
    }
    method.step(accuracy);
  }
  if (best.point.empty()) {
    return std::nullopt;
  }
  return extract(form_, std::move(best), least.first, scale_);
}

}  // namespace duelfield
