// The payoff matrix, and what two strategies earn.
#pragma once

#include "army.hpp"

namespace duelfield::blotto {

/// One block for each field. The sign payoff needs no table, under any rule.
void build_matrix(const Rules& rules, const Army& first, const Army& second, MatrixBuilder& matrix);

/// The expected sum of weight * u, without costs.
double expected_outcome(const Rules& rules, const Mixture& first, const Mixture& second);

}  // namespace duelfield::blotto
