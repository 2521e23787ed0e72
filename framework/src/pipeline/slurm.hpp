// Runs jobs as Slurm job arrays, on a file system that the nodes share.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <vector>

#include "pipeline/run.hpp"
#include "pipeline/slurm_queue.hpp"

namespace duelfield {

/// The internal command that runs one task's jobs.
inline constexpr const char* kTaskCommand = "run-task";

/// Closes the tasks that have ended, and for that waits for outcomes that are known to be on their
/// way. Slurm is asked only if the folder has open tasks. Throws InputError if it does not answer
/// and some job's fate depends on it. The caller holds the folder's lock.
void settle_ended_tasks(SlurmQueue& queue, Observer& observer);

/// Submits those of the jobs that the settled queue lacks. Unless detached, it returns when no task
/// is live, or when told to stop, which leaves the tasks running.
void run_on_slurm(const Plan& plan, const std::vector<std::size_t>& jobs,
                  const SlurmSettings& settings, const RunRequest& request, SlurmQueue& queue,
                  Observer& observer);

/// On a node: runs the unfinished jobs of one task of the array recorded in `array`, until they
/// have ended or `wants_stop`.
void run_slurm_task(const std::filesystem::path& array, std::size_t task,
                    const Execution& execution, const std::function<bool()>& wants_stop);

}  // namespace duelfield
