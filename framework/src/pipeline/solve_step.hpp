#pragma once

#include "pipeline/steps.hpp"

namespace duelfield {

/// Writes result.json. It keeps the result of an earlier solve of the same problem, or starts from
/// it, where reuse_of allows.
void run_solve(StepRun& step);

}  // namespace duelfield
