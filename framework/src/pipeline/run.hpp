// From a plan to a folder with the results.
#pragma once

#include <filesystem>
#include <string>

#include "pipeline/local.hpp"
#include "pipeline/plan.hpp"

namespace duelfield {

enum class Executor { kLocal, kSlurm, kSlurmDetached };

struct RunRequest {
  std::filesystem::path folder;
  std::string command;  ///< What reproduces the run, quoted for a shell.
  Executor executor = Executor::kLocal;
  Execution execution;
};

/// Decides which jobs a run would start, and changes nothing.
void preview_run(const Study& study, Plan& plan, const std::filesystem::path& folder);

/// Runs or submits the jobs that the folder lacks. The caller holds its lock.
void execute_run(const Study& study, Plan& plan, const RunRequest& request, Observer& observer);

}  // namespace duelfield
