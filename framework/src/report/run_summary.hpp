// What `run` prints on standard output.
#pragma once

#include <string>

#include "catalog/catalog.hpp"
#include "pipeline/plan.hpp"
#include "report/run_study.hpp"

namespace duelfield {

/// Every job, whether it would run, and why.
std::string plan_summary(const Study& study, const Plan& plan);

/// For a lone game its summary, and for a sweep the start of its table; then what failed, what was
/// written, and how to go on.
std::string study_summary(const StudyRun& run, Executor executor, const Catalog& catalog);

}  // namespace duelfield
