// The `ranges` step. See Step for what each function does.
#pragma once

#include "pipeline/steps.hpp"

namespace duelfield {

Value read_ranges(const Config& config);
void check_ranges(Problem& problem, const Value& description);
void run_ranges(StepRun& step);

}  // namespace duelfield
