// Costs steer `auto`. They are in nominal nanoseconds, but are counted from sizes and steps and
// never by the clock, so that a run can be repeated. Only their orders of magnitude matter.
#pragma once

namespace duelfield::cost {

/// One multiplication while streaming through a matrix, as in a pivot or a triangular solve.
constexpr double kStreamed = 0.3;
/// One multiplication in a blocked factorisation.
constexpr double kBlocked = 0.08;
/// One entry of a Newton system or its factor, for all the passes of one interior point step.
constexpr double kPerEntry = 12;
/// One coordinate of an oracle's objective.
constexpr double kPerCoordinate = 30;
/// A whole projection, for each cubed position of its face.
constexpr double kPerCubedPosition = 0.25;
/// The steps that the interior point method usually takes.
constexpr double kSaddleSteps = 30;

}  // namespace duelfield::cost
