// Runs a study from start to end, as `duelfield run` does. Each function throws InputError for a
// bad config and for a folder that is busy or cannot be written, and OutputError for a full disk.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "catalog/catalog.hpp"
#include "pipeline/run.hpp"

namespace duelfield {

/// Each running job takes three descriptors, of the 1,024 that a process usually gets.
inline constexpr std::int64_t kMostProcesses = 320;

/// The first of these that holds.
enum class Standing {
  kInterrupted,  ///< The observer stopped the run.
  kFailed,       ///< A job failed.
  kSolved,       ///< Every job finished, and every solve met its tolerance.
  kSubmitted,    ///< The run was detached, and leaves the rest to Slurm.
  kUnsolved
};

struct StudyRun {
  RunFolder folder;
  std::vector<std::filesystem::path> written;  ///< The files that a user would open.
  Standing standing = Standing::kFailed;
};

/// On this machine, into runs/NAME, with a job for each core.
RunRequest default_request(const Study& study);

/// Checks every job, and decides which would run. It writes nothing.
Plan preview_study(const Study& study, const RunRequest& request, const Catalog& catalog,
                   Observer& observer);

/// Runs or submits what the folder lacks, and then writes the table and the report.
StudyRun run_study(const Study& study, const RunRequest& request, const Catalog& catalog,
                   Observer& observer);

/// Starts nothing, and writes the table and the report from what the folder holds.
StudyRun gather_study(const Study& study, const RunRequest& request, const Catalog& catalog,
                      Observer& observer);

}  // namespace duelfield
