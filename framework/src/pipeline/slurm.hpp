// Runs jobs as Slurm job arrays, on a file system that the nodes share.
//
// An array has a record, slurm/NAME/array.json, that lists each task's jobs. It is written before
// the array is submitted under that unique name, so whenever this program is killed, the next one
// can ask Slurm what is live. A task is struck from the record once it has ended and each of its
// jobs has an outcome.
#pragma once

#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "pipeline/local.hpp"
#include "pipeline/plan.hpp"

namespace duelfield {

/// The internal command that runs one task's jobs.
inline constexpr const char* kTaskCommand = "run-task";

/// The ids of the jobs in tasks that are queued or running. Slurm is asked only if the folder has
/// records. It changes nothing.
std::set<std::string> live_slurm_jobs(const std::filesystem::path& folder);

/// Likewise, but first fails the jobs that ended tasks left unfinished. The caller holds the lock.
std::set<std::string> settle_slurm_tasks(const std::filesystem::path& folder);

void submit_to_slurm(const Plan& plan, const std::vector<std::size_t>& jobs,
                     const SlurmSettings& settings, const std::filesystem::path& folder,
                     const Execution& execution, Observer& observer);

/// Returns when no task is live, or when told to stop, which leaves the tasks running.
void wait_for_slurm(const Plan& plan, std::vector<std::size_t> jobs,
                    const std::filesystem::path& folder, const Execution& execution,
                    Observer& observer);

/// On a node: runs the unfinished jobs of one task of the array recorded in `array`.
void run_slurm_task(const std::filesystem::path& array, std::size_t task,
                    const Execution& execution);

}  // namespace duelfield
