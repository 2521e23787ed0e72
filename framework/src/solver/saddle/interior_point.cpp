#include "solver/saddle/interior_point.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/ensure.hpp"

namespace duelfield {
namespace {

// Unless a source is named, these were tuned for the fewest steps on Blotto and ranking.

// The first rho of the Newton system. Less makes the factor unstable, and more slows the steps. It
// rises when a direction is inexact, and falls back when one is not.
constexpr double kFirstProximity = 1e-7;
constexpr double kLeastProximity = 3e-8;
constexpr double kProximityRise = 10;
constexpr double kProximityFall = 3;
// With a hundredth of this, rounding stopped large poker games short.
constexpr double kDeltaOverRho = 1;
constexpr int kMostFactorisations = 4;
// A step's equations are solved to this share of the error that it starts from, up to a limit. A
// residual so many times larger makes the direction inexact.
constexpr double kStepAccuracy = 1e-2;
constexpr double kLargestErrorFollowed = 1e-3;
constexpr double kInexact = 30;
// A step stops this share short of the boundary, and nearer as the gap closes.
constexpr double kWidestMargin = 1e-2;
constexpr double kNarrowestMargin = 1e-4;
// A short step is a sign of poor centrality, and stops up to this much short.
constexpr double kMarginOfShortStep = 0.2;
// Keeps a step finite where nothing blocks it.
constexpr double kLeastRate = 1e-9;

// The start solves the constraints alone: this diagonal drowns the payoff.
constexpr double kIgnorePayoff = 1e4;
constexpr double kStartingDelta = 1e-12;
// It then lifts each variable by this share of the mean, and each dual slack to this share of the
// largest gain. Ten times more of either took more steps.
constexpr double kStartingLift = 0.5;
constexpr double kStartingSlack = 0.1;
constexpr double kLeastStart = 1e-6;

// Mehrotra (1992) centres by a power of the share of the gap that the predictor leaves. He tried
// the powers 2 to 4.
constexpr double kCentringPower = 4;
// In a degenerate problem the predictor is always short, and that rule would do little but centre.
// With this cap, an exact formulation takes a third fewer steps.
constexpr double kMostCentring = 0.3;
// His second-order term is that of a whole step. Where the predictor can go only a little way, it
// would block the corrector too, so it is weighted (Colombo and Gondzio, 2008): by this times the
// product of the two lengths, and at most 1. That halves the steps of a large General Lotto game.
constexpr double kSecondOrderWeight = 30;
// Gondzio (1996) aspires to a longer step, and moves the products that would then leave a band
// around the target back into it. A corrector is accepted if it lengthens the steps. It costs a
// solve, which is not worth it once they are long.
constexpr int kMostCorrectors = 3;
constexpr double kAspirationFactor = 1.5;
constexpr double kAspirationOffset = 0.1;
constexpr double kCentralBand = 4;
constexpr double kLeastLengthening = 1.02;
constexpr double kLongStep = 0.7;

}  // namespace

template <class Visit>
void InteriorPoint::for_bounded(const Visit& visit) const {
  system_.for_players([&](int player) {
    for (const std::uint32_t i : bounded_[player]) {
      visit(i, player);
    }
  });
}

template <class Term>
double InteriorPoint::sum_bounded(const Term& term) const {
  std::array<double, 2> sums{};
  system_.for_players([&](int player) {
    double sum = 0;
    for (const std::uint32_t i : bounded_[player]) {
      sum += term(i, player);
    }
    sums[player] = sum;
  });
  return sums[0] + sums[1];
}

// The least-norm solution of the equations, lifted clear of zero.
void InteriorPoint::start() {
  const std::size_t variables = form_.variables.size();
  for_bounded([&](std::uint32_t i, int) { diagonal_[i] = kIgnorePayoff; });
  system_.factor(diagonal_, 1, kStartingDelta);
  Stacked right_side(variables);
  for (const StandardForm::Equation& equation : form_.equations) {
    right_side.push_back(equation.right_side);
  }
  system_.solve(right_side, now_.point);
  std::fill(now_.point.begin() + static_cast<std::ptrdiff_t>(variables), now_.point.end(), 0.0);
  system_.apply(now_.point, residual_);
  now_.dual_slack.resize(variables);
  for (const std::vector<std::uint32_t>& own : bounded_) {
    double mass = kLeastStart;
    double gain = kLeastStart;
    for (const std::uint32_t i : own) {
      mass += std::abs(now_.point[i]);
      gain = std::max(gain, std::abs(residual_[i]));
    }
    for (const std::uint32_t i : own) {
      now_.point[i] =
          std::abs(now_.point[i]) + kStartingLift * mass / static_cast<double>(own.size());
      now_.dual_slack[i] = kStartingSlack * gain;
    }
  }
}

void InteriorPoint::measure() {
  const std::size_t variables = form_.variables.size();
  system_.apply(now_.point, residual_);
  for (std::size_t i = 0; i < form_.equations.size(); ++i) {
    residual_[variables + i] += form_.equations[i].right_side;
  }
  gap_ = sum_bounded([&](std::uint32_t i, int) {
    residual_[i] += now_.dual_slack[i];
    return now_.point[i] * now_.dual_slack[i];
  });
  stray_mass_ = sum_bounded(
      [&](std::uint32_t i, int) { return now_.point[i] < now_.dual_slack[i] ? now_.point[i] : 0; });
  infeasibility_ = 0;
  for (const double entry : residual_) {
    infeasibility_ = std::isnan(entry) ? kInfinity : std::max(infeasibility_, std::abs(entry));
  }
}

// A free variable and an equation have no product, and keep the right side that they were given.
void InteriorPoint::solve_for(Direction& direction) {
  for_bounded([&](std::uint32_t i, int) {
    direction.right_side[i] = residual_[i] + direction.change[i] / now_.point[i];
  });
  system_.solve(direction.right_side, direction.point);
  complete(direction);
}

void InteriorPoint::complete(Direction& direction) const {
  for_bounded([&](std::uint32_t i, int) {
    direction.dual_slack[i] =
        direction.change[i] / now_.point[i] - diagonal_[i] * direction.point[i];
  });
}

double InteriorPoint::product_after(std::uint32_t i, int player, const Steps& steps) const {
  return (now_.point[i] + steps[player] * direction_.point[i]) *
         (now_.dual_slack[i] + steps[1 - player] * direction_.dual_slack[i]);
}

// The factor alone is nearly always exact enough, so only the direction that is chosen is refined.
double InteriorPoint::find_direction(double accuracy) {
  for (Direction* direction : {&direction_, &trial_}) {
    direction->change.resize(now_.dual_slack.size());
    direction->dual_slack.resize(now_.dual_slack.size());
    direction->right_side = residual_;
  }
  for_bounded(
      [&](std::uint32_t i, int) { direction_.change[i] = -now_.point[i] * now_.dual_slack[i]; });
  solve_for(direction_);
  Steps steps = longest_steps(direction_);
  steps = {std::min(steps[0], 1.0), std::min(steps[1], 1.0)};
  const double predicted =
      sum_bounded([&](std::uint32_t i, int player) { return product_after(i, player, steps); });
  const double weight = std::min(1.0, kSecondOrderWeight * steps[0] * steps[1]);
  const double count = std::max<double>(1, bounded_[0].size() + bounded_[1].size());
  const double centring =
      gap_ > 0 ? std::min(kMostCentring, std::pow(predicted / gap_, kCentringPower)) : 0;
  const double target = centring * gap_ / count;
  for_bounded([&](std::uint32_t i, int) {
    direction_.change[i] += target - weight * direction_.point[i] * direction_.dual_slack[i];
  });
  solve_for(direction_);
  steps = longest_steps(direction_);
  // Gondzio's correctors: pull the products that block a longer step back towards the target.
  for (int corrector = 0; corrector < kMostCorrectors; ++corrector) {
    steps = {std::min(steps[0], 1.0), std::min(steps[1], 1.0)};
    if (std::min(steps[0], steps[1]) > kLongStep) {
      break;
    }
    const Steps aspired{std::min(1.0, kAspirationFactor * steps[0] + kAspirationOffset),
                        std::min(1.0, kAspirationFactor * steps[1] + kAspirationOffset)};
    for_bounded([&](std::uint32_t i, int player) {
      const double product = product_after(i, player, aspired);
      trial_.change[i] =
          direction_.change[i] +
          std::max(std::clamp(product, target / kCentralBand, kCentralBand * target) - product,
                   -kCentralBand * target);
    });
    solve_for(trial_);
    const Steps longer = longest_steps(trial_);
    if (std::min(longer[0], 1.0) + std::min(longer[1], 1.0) <
        kLeastLengthening * (steps[0] + steps[1])) {
      break;
    }
    std::swap(direction_, trial_);
    steps = longer;
  }
  const double left = system_.refine(direction_.right_side, accuracy, direction_.point);
  complete(direction_);
  return left;
}

InteriorPoint::Steps InteriorPoint::longest_steps(const Iterate& direction) const {
  std::array<Steps, 2> rates{};  // By player, of the variables and of their dual slacks.
  system_.for_players([&](int player) {
    double primal = kLeastRate;
    double dual = kLeastRate;
    for (const std::uint32_t i : bounded_[player]) {
      if (-direction.point[i] > primal * now_.point[i]) {
        primal = -direction.point[i] / now_.point[i];
      }
      if (-direction.dual_slack[i] > dual * now_.dual_slack[i]) {
        dual = -direction.dual_slack[i] / now_.dual_slack[i];
      }
    }
    rates[player] = {primal, dual};
  });
  return {1 / std::max(rates[0][0], rates[1][1]), 1 / std::max(rates[1][0], rates[0][1])};
}

void InteriorPoint::advance(const Steps& steps) {
  const std::size_t variables = form_.variables.size();
  for (std::size_t i = 0; i < variables; ++i) {
    const int player = form_.variables[i].player;
    now_.point[i] += steps[player] * direction_.point[i];
    now_.dual_slack[i] += steps[1 - player] * direction_.dual_slack[i];
  }
  for (std::size_t i = 0; i < form_.equations.size(); ++i) {
    const int player = form_.equations[i].player;
    now_.point[variables + i] += steps[1 - player] * direction_.point[variables + i];
  }
}

InteriorPoint::InteriorPoint(const StandardForm& form, NewtonSystem& system)
    : form_(form), system_(system), diagonal_(form.variables.size()), rho_(kFirstProximity) {
  for (std::uint32_t i = 0; i < form.variables.size(); ++i) {
    if (!form.variables[i].free) {
      bounded_[form.variables[i].player].push_back(i);
    }
  }
  start();
  measure();
}

bool InteriorPoint::step(double accuracy) {
  const double outside = sum_bounded([&](std::uint32_t i, int) {
    diagonal_[i] = now_.dual_slack[i] / now_.point[i];
    return now_.point[i] > 0 && now_.dual_slack[i] > 0 ? 0 : 1;
  });
  ensure(outside == 0, "the iterate is interior");
  const double wanted =
      kStepAccuracy * std::max(accuracy, std::min(error(), kLargestErrorFollowed));
  double left = kInfinity;
  for (int attempt = 0; attempt < kMostFactorisations && left > kInexact * wanted; ++attempt) {
    system_.factor(diagonal_, rho_, kDeltaOverRho * rho_);
    left = find_direction(wanted);
    rho_ *= left > kInexact * wanted ? kProximityRise : 1;
  }
  if (left <= wanted && rho_ > kLeastProximity) {
    rho_ /= kProximityFall;
  }
  Steps steps = longest_steps(direction_);
  const double fraction = 1 - std::max(std::clamp(gap_, kNarrowestMargin, kWidestMargin),
                                       kMarginOfShortStep * (1 - std::min(steps[0], steps[1])));
  for (double& length : steps) {
    length = std::min(1.0, fraction * length);
  }
  advance(steps);
  measure();
  return left <= kInexact * wanted;
}

}  // namespace duelfield
