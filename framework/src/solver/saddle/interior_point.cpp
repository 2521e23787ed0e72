#include "solver/saddle/interior_point.hpp"

#include <algorithm>
#include <cmath>
#include <duelfield/vectorise.hpp>
#include <utility>

#include "base/ensure.hpp"

namespace duelfield {
namespace {

// Unless a source is named, these were tuned for the fewest steps on Blotto and ranking.

// The first rho of the Newton system. Less makes the factor unstable, and more slows the steps. It
// rises when a direction is inexact, and falls back when one is not. Delta is the same: with a
// hundredth of it, rounding stopped large poker games short.
constexpr double kFirstProximity = 1e-7;
constexpr double kLeastProximity = 3e-8;
constexpr double kProximityRise = 10;
constexpr double kProximityFall = 3;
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
// His second-order term is that of a whole step. Where the predictor can go only a little way, it
// would block the corrector too, so it is weighted (Colombo and Gondzio, 2008): by this times the
// product of the two lengths, and at most 1. That halves the steps of a large General Lotto game.
constexpr double kSecondOrderWeight = 30;
// Gondzio (1996) aspires to a longer step, and moves the products that would then leave a band
// around the target back into it.
constexpr double kAspirationFactor = 1.5;
constexpr double kAspirationOffset = 0.1;
constexpr double kCentralBand = 4;

/// A corrector costs a solve, so the dearer the factor, the more of them pay.
struct Effort {
  /// In a degenerate problem the predictor is always short, and Mehrotra's rule would do little but
  /// centre. With this cap, an exact formulation takes a third fewer steps.
  double most_centring;
  int most_correctors;
  double least_lengthening;  ///< For a corrector to be accepted.
  double long_step;          ///< One that needs no corrector.
};
// Tuned on Blotto with one dominant field, where the second takes a sixth fewer steps.
constexpr Effort kUsualEffort{0.3, 3, 1.02, 0.7};
constexpr Effort kEffortForDearFactor{0.1, 10, 1.005, 0.85};
constexpr double kSolvesPerDearFactor = 15;

const Effort& effort_for(const NewtonSystem& system) {
  return system.solves_per_factor() >= kSolvesPerDearFactor ? kEffortForDearFactor : kUsualEffort;
}

std::array<double, 2> at_most_whole(const std::array<double, 2>& steps) {
  return {std::min(steps[0], 1.0), std::min(steps[1], 1.0)};
}

struct Moving {
  const double* change;  ///< Of each product z s.
  const double* direction;
  const double* inverse;  ///< Of z.
  const double* dual_slack;
};

/// Finds the dual slacks' direction, and raises `rates` to the fastest relative fall of a variable
/// and of a dual slack. Few raise them, so a block is first tested as vectors.
DUELFIELD_VECTORISED void complete_range(std::size_t count, Moving moving, double* __restrict out,
                                         double* __restrict rates) {
  constexpr std::size_t kBlock = 64;
  const auto [change, direction, inverse, dual_slack] = moving;
  for (std::size_t first = 0; first < count; first += kBlock) {
    const std::size_t end = first + kBlock < count ? first + kBlock : count;
    double primal = rates[0];
    double dual = rates[1];
    std::int64_t faster = 0;
    for (std::size_t i = first; i < end; ++i) {
      out[i] = (change[i] - dual_slack[i] * direction[i]) * inverse[i];
      faster += -direction[i] * inverse[i] > primal ? 1 : 0;
      faster += -out[i] > dual * dual_slack[i] ? 1 : 0;
    }
    for (std::size_t i = first; faster > 0 && i < end; ++i) {
      primal = -direction[i] * inverse[i] > primal ? -direction[i] * inverse[i] : primal;
      if (-out[i] > dual * dual_slack[i]) {
        dual = -out[i] / dual_slack[i];
      }
    }
    rates[0] = primal;
    rates[1] = dual;
  }
}

}  // namespace

// A visit touches only its own variable.
template <class Visit>
void InteriorPoint::for_bounded(const Visit& visit) const {
  system_.for_players([&](int player) {
    for (const Range range : bounded_[player]) {
#pragma omp simd
      for (std::size_t i = range.first; i < range.end; ++i) {
        visit(i, player);
      }
    }
  });
}

template <class Term>
double InteriorPoint::sum_bounded(const Term& term) const {
  std::array<double, 2> sums{};
  system_.for_players([&](int player) {
    double sum = 0;
    for (const Range range : bounded_[player]) {
#pragma omp simd reduction(+ : sum)
      for (std::size_t i = range.first; i < range.end; ++i) {
        sum += term(i, player);
      }
    }
    sums[player] = sum;
  });
  return sums[0] + sums[1];
}

// The least-norm solution of the equations, lifted clear of zero.
void InteriorPoint::start() {
  const std::size_t variables = form_.variables.size();
  for_bounded([&](std::size_t i, int) { diagonal_[i] = kIgnorePayoff; });
  system_.factor(diagonal_, 1, kStartingDelta);
  Stacked right_side(variables);
  for (const StandardForm::Equation& equation : form_.equations) {
    right_side.push_back(equation.right_side);
  }
  system_.solve(right_side, now_.point);
  std::fill(now_.point.begin() + static_cast<std::ptrdiff_t>(variables), now_.point.end(), 0.0);
  system_.apply(now_.point, residual_);
  now_.dual_slack.resize(variables);
  std::array<double, 2> mass{kLeastStart, kLeastStart};
  std::array<double, 2> gain{kLeastStart, kLeastStart};
  for (std::size_t i = 0; i < variables; ++i) {
    if (const auto [player, free] = form_.variables[i]; !free) {
      mass[player] += std::abs(now_.point[i]);
      gain[player] = std::max(gain[player], std::abs(residual_[i]));
    }
  }
  for_bounded([&](std::size_t i, int player) {
    now_.point[i] = std::abs(now_.point[i]) + kStartingLift * mass[player] / bounded_count_[player];
    now_.dual_slack[i] = kStartingSlack * gain[player];
  });
}

void InteriorPoint::measure() {
  const std::size_t variables = form_.variables.size();
  system_.apply(now_.point, residual_);
  for (std::size_t i = 0; i < form_.equations.size(); ++i) {
    residual_[variables + i] += form_.equations[i].right_side;
  }
  gap_ = sum_bounded([&](std::size_t i, int) {
    residual_[i] += now_.dual_slack[i];
    return now_.point[i] * now_.dual_slack[i];
  });
  stray_mass_ = sum_bounded([&](std::size_t i, int) {
    const double mass = now_.point[i];
    return mass < now_.dual_slack[i] ? mass : 0;
  });
  infeasibility_ = largest_magnitude(residual_);
}

// A free variable and an equation have no product, and keep the right side that they were given.
template <class Change>
void InteriorPoint::solve_for(Direction& direction, const Change& change) {
  for_bounded([&](std::size_t i, int player) {
    direction.change[i] = change(i, player);
    right_side_[i] = residual_[i] + direction.change[i] * inverse_[i];
  });
  system_.solve(right_side_, direction.point);
  complete(direction);
}

void InteriorPoint::complete(Direction& direction) const {
  std::array<Steps, 2> rates{};  // By player, of the variables and of their dual slacks.
  system_.for_players([&](int player) {
    Steps own{kLeastRate, kLeastRate};
    for (const auto [first, end] : bounded_[player]) {
      complete_range(end - first,
                     {&direction.change[first], &direction.point[first], &inverse_[first],
                      &now_.dual_slack[first]},
                     &direction.dual_slack[first], own.data());
    }
    rates[player] = own;
  });
  direction.longest = {1 / std::max(rates[0][0], rates[1][1]),
                       1 / std::max(rates[1][0], rates[0][1])};
}

double InteriorPoint::product_after(std::size_t i, double own_step, double other_step) const {
  return (now_.point[i] + own_step * direction_.point[i]) *
         (now_.dual_slack[i] + other_step * direction_.dual_slack[i]);
}

// Gondzio's correctors: pull the products that block a longer step back towards the target.
void InteriorPoint::correct(double target) {
  const Effort& effort = effort_for(system_);
  const double lowest = target / kCentralBand;
  const double highest = target * kCentralBand;
  for (int corrector = 0; corrector < effort.most_correctors; ++corrector) {
    const Steps steps = at_most_whole(direction_.longest);
    if (std::min(steps[0], steps[1]) > effort.long_step) {
      return;
    }
    const Steps aspired = at_most_whole({kAspirationFactor * steps[0] + kAspirationOffset,
                                         kAspirationFactor * steps[1] + kAspirationOffset});
    solve_for(trial_, [this, aspired, lowest, highest](std::size_t i, int player) {
      const double product = product_after(i, aspired[player], aspired[1 - player]);
      const double raised = product > lowest ? product : lowest;
      const double pull = (raised < highest ? raised : highest) - product;
      return direction_.change[i] + (pull > -highest ? pull : -highest);
    });
    const Steps longer = at_most_whole(trial_.longest);
    if (longer[0] + longer[1] < effort.least_lengthening * (steps[0] + steps[1])) {
      return;
    }
    std::swap(direction_, trial_);
  }
}

// The factor alone is nearly always exact enough, so only the direction that is chosen is refined.
double InteriorPoint::find_direction(double accuracy) {
  right_side_ = residual_;
  solve_for(direction_, [&](std::size_t i, int) { return -now_.point[i] * now_.dual_slack[i]; });
  const Steps steps = at_most_whole(direction_.longest);
  const double predicted = sum_bounded([&](std::size_t i, int player) {
    return product_after(i, steps[player], steps[1 - player]);
  });
  const double weight = std::min(1.0, kSecondOrderWeight * steps[0] * steps[1]);
  const double count = std::max(1.0, bounded_count_[0] + bounded_count_[1]);
  const double centring = gap_ > 0 ? std::min(effort_for(system_).most_centring,
                                              std::pow(predicted / gap_, kCentringPower))
                                   : 0;
  const double target = centring * gap_ / count;
  solve_for(direction_, [&, target, weight](std::size_t i, int) {
    return direction_.change[i] + target - weight * direction_.point[i] * direction_.dual_slack[i];
  });
  correct(target);
  for_bounded([&](std::size_t i, int) {
    right_side_[i] = residual_[i] + direction_.change[i] * inverse_[i];
  });
  const double left = system_.refine(right_side_, accuracy, direction_.point);
  complete(direction_);
  return left;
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
    : form_(form), system_(system), rho_(kFirstProximity) {
  for (std::size_t i = 0; i < form.variables.size(); ++i) {
    if (const auto [player, free] = form.variables[i]; !free) {
      if (bounded_[player].empty() || bounded_[player].back().end != i) {
        bounded_[player].push_back({i, i});
      }
      ++bounded_[player].back().end;
      ++bounded_count_[player];
    }
  }
  for (auto* each : {&diagonal_, &inverse_, &direction_.change, &direction_.dual_slack,
                     &trial_.change, &trial_.dual_slack}) {
    each->resize(form.variables.size());
  }
  start();
  measure();
}

bool InteriorPoint::step(double accuracy) {
  const double outside = sum_bounded([&](std::size_t i, int) {
    inverse_[i] = 1 / now_.point[i];
    diagonal_[i] = now_.dual_slack[i] * inverse_[i];
    return now_.point[i] > 0 && now_.dual_slack[i] > 0 ? 0 : 1;
  });
  ensure(outside == 0, "the iterate is interior");
  const double wanted =
      kStepAccuracy * std::max(accuracy, std::min(error(), kLargestErrorFollowed));
  double left = kInfinity;
  for (int attempt = 0; attempt < kMostFactorisations && left > kInexact * wanted; ++attempt) {
    system_.factor(diagonal_, rho_, rho_);
    left = find_direction(wanted);
    rho_ *= left > kInexact * wanted ? kProximityRise : 1;
  }
  if (left <= wanted && rho_ > kLeastProximity) {
    rho_ /= kProximityFall;
  }
  Steps steps = direction_.longest;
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
