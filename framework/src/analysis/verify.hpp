#pragma once

#include <duelfield/error.hpp>
#include <vector>

#include "documents/result.hpp"

namespace duelfield {

struct Verdict {
  /// Each claim that is false, under its key in the result. None means verified.
  std::vector<Fault> faults;
  /// Recomputed; both are 0 if a strategy is illegal.
  double lower_bound = 0;
  double upper_bound = 0;
};

/// Checks every action and probability, recomputes both bounds with the certificate, and compares
/// the bounds, value, scale and status with them. A result with fractions has its exact proof
/// repeated in place of that. `problem` comes from restore_problem.
Verdict verify(const StoredResult& stored, const Problem& problem);

}  // namespace duelfield
