#pragma once

namespace duelfield::kit {

/// The limit on payoffs and coefficients, so that their sums and products stay finite.
inline constexpr double kMaximumMagnitude = 1e100;

constexpr double sign(double difference) { return (difference > 0) - (difference < 0); }

}  // namespace duelfield::kit
