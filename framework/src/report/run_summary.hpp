// What `run` prints on standard output.
#pragma once

#include <string>

#include "catalog/catalog.hpp"
#include "pipeline/plan.hpp"
#include "pipeline/run_folder.hpp"

namespace duelfield {

/// Every job, whether it would run, and why.
std::string plan_summary(const Study& study, const Plan& plan);

/// For a lone game its summary, and for a sweep the start of its table; then what failed.
std::string run_summary(const RunFolder& run, const Catalog& catalog);

}  // namespace duelfield
