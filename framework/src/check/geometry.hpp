// Questions about a polyhedron. Each gives nothing if all is well, or if its linear programme does
// not finish in a few seconds, so that a large game is never accused for its size.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/call_board.hpp"
#include "game/polyhedron.hpp"

namespace duelfield::check {

/// The linear programmes are trusted to this, on rows whose largest coefficient is 1.
inline constexpr double kFeasibility = 1e-6;

/// A constraint on the coordinates alone that `point` breaks, in words.
std::optional<std::string> broken_constraint(const Polyhedron& polyhedron,
                                             const std::vector<double>& point);
/// A constraint that is broken even by the extra variables that suit `point` best, in words.
std::optional<std::string> broken_extended_constraint(const Polyhedron& polyhedron,
                                                      const std::vector<double>& point,
                                                      CallBoard& board);
/// A direction in which the first `dimension` coordinates can move without end.
std::optional<SparseVector> unbounded_direction(const Polyhedron& polyhedron, std::size_t dimension,
                                                CallBoard& board);
/// The coordinates of a point that maximises `objective`, which has one entry for each.
std::optional<SparseVector> highest_point(const Polyhedron& polyhedron,
                                          const std::vector<double>& objective, CallBoard& board);

}  // namespace duelfield::check
