#pragma once

#include <filesystem>

#include "catalog/catalog.hpp"
#include "pipeline/run_folder.hpp"
#include "pipeline/steps.hpp"

namespace duelfield {

/// Runs, in this process, those steps of the job described in `folder` whose work is not there yet.
/// A step that fails gives a failed outcome, with what the steps before it found. Throws
/// OutputError, since a full disk is no fault of the job and would fail every other one too.
/// `must_stop` is asked during the work that `solve` does not do.
Outcome run_job(const std::filesystem::path& folder, const Catalog& catalog, int most_threads,
                const SolveFunction& solve, const std::function<bool()>& must_stop);

}  // namespace duelfield
