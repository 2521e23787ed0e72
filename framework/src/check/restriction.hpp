// Sets of coordinates, for the extensions that deal only with the actions that keep to one.
#pragma once

#include <string>
#include <vector>

#include "check/subject.hpp"

namespace duelfield::check {

inline constexpr int kLargestEntry = 9;

CoordinateSet support_of_some_actions(Subject& subject, int player, std::size_t count);
/// The known actions whose embedding is zero outside `used`, in a random order.
std::vector<const KnownAction*> actions_within(Subject& subject, int player,
                                               const CoordinateSet& used);
/// Random, up to kLargestEntry in size, with a penalty outside `used`. That changes the worth of no
/// action within, and steers the oracle to them.
std::vector<double> objective_within(Subject& subject, int player, const CoordinateSet& used);
std::string shown(const CoordinateSet& used);

}  // namespace duelfield::check
