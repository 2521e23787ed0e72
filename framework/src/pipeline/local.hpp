// Runs jobs on this machine, each in a process of its own.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "pipeline/observer.hpp"
#include "system/process.hpp"

namespace duelfield {

/// The internal command that runs one job and prints its outcome.
inline constexpr const char* kJobCommand = "run-job";
/// In place of an outcome, it may answer with a message under this key.
inline constexpr const char* kCannotWrite = "cannot_write";

struct LocalJob {
  std::filesystem::path folder;  ///< Holds the job's description.
  ProcessLimits limits;
};

struct Execution {
  std::size_t processes = 1;
  bool fail_fast = false;
  std::vector<std::string> plugin_path;  ///< Absolute.
  /// The words that start Duelfield's command line. By default, the running program.
  std::vector<std::string> program = {};

  /// The program with an internal command, and the plugin path.
  std::vector<std::string> own_command(const std::vector<std::string>& words) const;
};

/// Calls `prepare` with each job's number just before it starts, and records its outcome when it
/// ends. Told to stop, it lets running solves write their best strategies first. Throws OutputError
/// if the folder cannot be written, and leaves the jobs that were running unfinished. Returns false
/// if it was stopped, by the observer or by `fail_fast`.
bool run_locally(const std::vector<std::size_t>& jobs,
                 const std::function<LocalJob(std::size_t job)>& prepare,
                 const Execution& execution, Observer& observer);

}  // namespace duelfield
