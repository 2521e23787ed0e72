#pragma once

#include <array>
#include <duelfield/error.hpp>
#include <vector>

#include "documents/result.hpp"

namespace duelfield {

/// Repeats the proof of a result that has fractions, and checks that its decimals are those
/// fractions, rounded. `strategies` hold its actions. Returns each claim that is false.
std::vector<Fault> verify_exact(const StoredResult& stored, const Problem& problem,
                                const std::array<Mixture, 2>& strategies);

}  // namespace duelfield
