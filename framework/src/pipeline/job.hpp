#pragma once

#include <duelfield/solver.hpp>
#include <filesystem>
#include <functional>

#include "catalog/catalog.hpp"
#include "game/instance.hpp"
#include "pipeline/run_folder.hpp"

namespace duelfield {

using SolveFunction = std::function<Result(const Instance&, const Options&)>;

/// Runs the steps of the job described in `folder`, in this process, and writes their files there.
/// A step that fails gives a failed outcome. Throws OutputError, since a full disk is no fault of
/// the job and would fail every other one too.
Outcome run_job(const std::filesystem::path& folder, const Catalog& catalog, int most_threads,
                const SolveFunction& solve);

}  // namespace duelfield
