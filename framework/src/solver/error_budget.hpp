// Where the tolerance goes. Every figure is a share of tolerance * scale. The gap is the sum of two
// losses, each player's against the game's value, so each player may lose a half.
//
// The budget only steers the methods: one that overspends it fails the certificate, and goes on.
#pragma once

namespace duelfield::error_budget {

inline constexpr double kPerPlayer = 0.5;

/// An approximate oracle's error in the certificate.
inline constexpr double kOracle = 0.125;

// The methods that solve for marginals.

/// The interior point method's gap and residuals.
inline constexpr double kSaddlePoint = 0.01;
/// What a reply from outside the working set may gain, and stay outside.
inline constexpr double kWorkingSet = 0.2;
/// The distance from the saddle point's marginals to those of the real mixture.
inline constexpr double kDecomposition = 0.1;
static_assert(kOracle + kSaddlePoint + kWorkingSet + kDecomposition <= kPerPlayer);
/// A strategy that is certified this near the saddle point's value needs no successor.
inline constexpr double kKeptStrategy = 0.4;
static_assert(kKeptStrategy + kSaddlePoint <= kPerPlayer);

// Column generation.

/// What an action may gain against the restricted equilibrium, and stay out: its reduced cost.
inline constexpr double kReducedCost = 0.05;
/// The gap between the stability centres at which the restricted equilibrium is offered.
inline constexpr double kCentres = 0.1;
static_assert(kOracle + kReducedCost + kCentres <= kPerPlayer);

// The ellipsoid method.

/// Once for stopping short of the optimum, and once for taking a point just outside the polytope
/// for one inside.
inline constexpr double kEllipsoid = 0.0625;
static_assert(2 * kOracle + 2 * kEllipsoid <= kPerPlayer);

}  // namespace duelfield::error_budget
