// The payoff matrix, and what two strategies earn.
#pragma once

#include <duelfield/exact.hpp>

#include "army.hpp"

namespace duelfield::blotto {

/// One block for each field. The sign payoff needs no table, under any rule.
template <class Number>
void build_matrix(const RulesOf<Number>& rules, const Army& first, const Army& second,
                  MatrixBuilderOf<Number>& matrix);

/// The expected sum of weight * u, without costs.
double expected_outcome(const Rules& rules, const Mixture& first, const Mixture& second);

}  // namespace duelfield::blotto
