// The outcome of each analysis, for people.
#pragma once

#include <string>

#include "analysis/evaluate.hpp"
#include "analysis/verify.hpp"

namespace duelfield {

std::string evaluation_summary(const Instance& game, const UserStrategy& strategy,
                               const Evaluation& evaluation, const Result& solved);

/// For a verdict without faults.
std::string verification_summary(const StoredResult& stored, const Problem& problem,
                                 const Verdict& verdict);

}  // namespace duelfield
