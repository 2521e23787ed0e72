// The tasks that a run folder has on Slurm. Each array has a folder, slurm/NAME:
//
//   array.json   each task's jobs. It is written before the array is submitted under that unique
//                name, so whenever this program is killed, the next one can ask Slurm what is live.
//                The nodes read it, so it never changes.
//   state.json   Slurm's number and cluster, and the tasks that are closed
//   TASK.log     what the task and Slurm printed
//
// A task is live until Slurm says otherwise, and is closed once each of its jobs has an outcome.
#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "pipeline/cluster.hpp"

namespace duelfield {

struct QueuedJob {
  std::string id;
  std::string inputs;  ///< As they were when it was submitted.
};
using Batch = std::vector<QueuedJob>;

/// The jobs of each task of the array in that folder.
std::vector<Batch> read_batches(const std::filesystem::path& array);

/// What a task's log says once a job's outcome is written.
std::string ending_line(const std::string& id);

class SlurmQueue {
 public:
  /// Reads the records. Whoever goes on to call submit or settle holds the folder's lock.
  explicit SlurmQueue(const std::filesystem::path& folder);

  bool has_open_tasks() const;
  /// Slurm has ended some task, whose outcomes may yet come into sight.
  bool has_ended_tasks() const;
  std::size_t live_tasks() const;
  /// Those that a live task has not been seen to end.
  std::set<std::string> live_jobs() const;
  /// Of the open tasks' jobs, as far as `settle` has seen.
  bool has_every_outcome() const;

  /// Asks Slurm which tasks are live, if any were. Throws InputError.
  void ask_slurm();
  /// Looks for outcomes, and closes the tasks that have ended, giving up their unfinished jobs.
  /// Returns the ids of the jobs that tasks have let go of since the last call.
  std::vector<std::string> settle();

  /// As one array. Returns Slurm's number for it. Throws as submit_array does.
  std::string submit(const std::vector<Batch>& batches, const SlurmSettings& settings,
                     const std::vector<std::string>& command);
  void cancel() const;

 private:
  using Clock = std::chrono::steady_clock;
  enum class Stage { kLive, kEnded, kClosed };

  struct Task {
    Batch jobs;
    Stage stage = Stage::kLive;
    std::size_t released = 0;  ///< So many of the first jobs have been seen to end.
    std::string state = {};    ///< Slurm's final one, if it is known.
    bool watched = false;      ///< This process knew it to be live.
    Clock::time_point ended = {};
  };

  struct Array {
    std::filesystem::path folder;
    ArrayAddress address;
    std::vector<Task> tasks;
    std::string unstarted_state = {};  ///< See kUnstartedTasks.

    std::size_t count(Stage stage) const;
    void write_state() const;
  };

  static Array read_array(const std::filesystem::path& folder);
  static void ask_accounting(Array& array);
  Batch unfinished(const Task& task) const;
  bool close(const Array& array, std::size_t index) const;

  std::filesystem::path folder_;
  std::vector<Array> arrays_;
};

}  // namespace duelfield
