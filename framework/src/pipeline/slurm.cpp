#include "pipeline/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>
#include <unordered_map>

#include "base/names.hpp"
#include "pipeline/job_files.hpp"
#include "pipeline/slurm_request.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

/// The controller serves a whole cluster, so each pause between questions is longer than the last.
/// That makes six in the first minute, and soon one a minute.
constexpr Seconds kShortestQueryPause{2};
constexpr Seconds kLongestQueryPause{60};
constexpr double kQueryPauseGrowth = 1.5;
/// Longer than a controller takes to restart, or to hand over to its backup.
constexpr std::chrono::hours kLongestOutage{1};

/// Progress is read from the folder, less often as the wait grows.
constexpr Seconds kShortestLookPause{0.25};
constexpr Seconds kLongestLookPause{30};
constexpr double kLookPauseShareOfWait = 0.05;
constexpr Seconds kStopCheckInterval{0.05};

/// Returns false if the observer cut the pause short.
bool pause(Seconds waited, Observer& observer) {
  const Seconds length =
      std::clamp(kLookPauseShareOfWait * waited, kShortestLookPause, kLongestLookPause);
  for (const auto end = Clock::now() + length; Clock::now() < end;) {
    if (observer.wants_stop()) {
      return false;
    }
    std::this_thread::sleep_for(kStopCheckInterval);
  }
  return true;
}

/// A node may get none of our environment, so it is told every folder of plugins.
std::vector<std::string> task_command(Execution execution) {
  const std::vector<fs::path> folders = plugin_folders();
  execution.plugin_path.insert(execution.plugin_path.end(), folders.begin() + 1, folders.end());
  return execution.own_command({kTaskCommand});
}

/// Each job is unsubmitted, or in a task of the queue, or has ended.
class Coordinator {
 public:
  Coordinator(const Plan& plan, const std::vector<std::size_t>& jobs, const SlurmSettings& settings,
              const RunRequest& request, SlurmQueue& queue, Observer& observer)
      : plan_(plan), settings_(settings), request_(request), queue_(queue), observer_(observer) {
    const std::set<std::string> live = queue.live_jobs();
    for (const std::size_t job : jobs) {
      if (const std::string& id = plan.jobs[job].identity.id; live.contains(id)) {
        submitted_.emplace(id, job);
      } else {
        unsubmitted_.push_back(job);
      }
    }
    if (!submitted_.empty()) {
      observer.note(fmt::format("Slurm has {} already.", counted(submitted_.size(), "job")));
    }
  }

  /// Submits as many jobs as Slurm takes now.
  void submit() {
    if (unsubmitted_.empty()) {
      return;
    }
    if (array_size_ == 0) {
      array_size_ = maximum_array_size(settings_);
      most_seconds_ =
          settings_.task_seconds ? settings_.task_seconds : maximum_task_seconds(settings_);
      batch_ = batch_sizes(plan_, unsubmitted_, settings_, most_seconds_);
    }
    // A limit on queued tasks is seldom public, so it is found by halving what is refused.
    bool refused = false;
    for (std::size_t room = std::min(array_size_, 2 * last_wave_);
         !unsubmitted_.empty() && !observer_.wants_stop();) {
      const std::size_t needed = (unsubmitted_.size() + batch_.usual - 1) / batch_.usual;
      const std::size_t tasks = std::min(room, needed);
      try {
        submit_tasks(tasks);
        last_wave_ = std::max(tasks, refused ? 1 : last_wave_);
        if (refused && !is_detached()) {
          break;
        }
      } catch (const OverLimit& refusal) {
        if (refusal.limit == Limit::kTaskTime) {
          if (batch_.usual == 1 || settings_.batch || settings_.task_seconds) {
            throw;
          }
          batch_.largest = batch_.usual /= 2;
          continue;
        }
        refused = true;
        if (is_detached() && needed > 1 && batch_.usual < batch_.largest) {
          // Nobody will be here to submit a later wave.
          batch_.usual = std::min(2 * batch_.usual, batch_.largest);
        } else if (tasks > 1) {
          room = tasks / 2;
        } else if (queue_.live_tasks() > 0 ||
                   (refusal.limit == Limit::kQueuedTasks && !is_detached())) {
          break;
        } else {
          throw;
        }
      }
    }
    tasks_when_full_ = queue_.live_tasks();
    if (refused && !unsubmitted_.empty() && !std::exchange(told_of_limit_, true)) {
      observer_.note(fmt::format("Slurm takes no more tasks for now. {} to submit the other {}.",
                                 is_detached() ? "Repeat the command later" : "Waiting for room",
                                 counted(unsubmitted_.size(), "job")));
    }
  }

  void wait() {
    const auto start = Clock::now();
    while (queue_.has_open_tasks() || !unsubmitted_.empty()) {
      if (!pause(Clock::now() - start, observer_)) {
        return;
      }
      collect();
      if (queue_.has_every_outcome() && !std::exchange(had_every_outcome_, true)) {
        query_pause_ = kShortestQueryPause;  // The tasks are about to end.
      }
      if (Clock::now() - last_query_ >= query_pause_ && !consult() && unsubmitted_.empty() &&
          queue_.has_every_outcome()) {
        return;
      }
    }
  }

  void bear(const InputError& error) {
    if (!outage_began_) {
      outage_began_ = Clock::now();
      observer_.note(fmt::format("{}; trying again for up to an hour.", error.what()));
    } else if (Clock::now() - *outage_began_ > kLongestOutage) {
      throw error;
    }
  }

 private:
  bool is_detached() const { return request_.executor == Executor::kSlurmDetached; }

  void submit_tasks(std::size_t tasks) {
    const std::size_t count = std::min(tasks * batch_.usual, unsubmitted_.size());
    const std::span<const std::size_t> jobs = std::span(unsubmitted_).first(count);
    for (; prepared_ < count; ++prepared_) {
      prepare_job(plan_, jobs[prepared_], request_.folder);
    }
    std::vector<Batch> batches(tasks);
    for (std::size_t i = 0; i < count; ++i) {
      const JobIdentity& job = plan_.jobs[jobs[i]].identity;
      batches[i / batch_.usual].push_back({job.id, job.inputs});
    }
    std::string number;
    try {
      number =
          queue_.submit(batches, task_request(plan_, jobs, batch_.usual, settings_, most_seconds_),
                        task_command(request_.execution));
    } catch (const NoAnswer&) {
      mark_submitted(count);  // If Slurm does not have them, the queue lets go of them again.
      throw;
    }
    mark_submitted(count);
    observer_.note(fmt::format("Submitted {} in {} as Slurm job {}.", counted(count, "job"),
                               counted(tasks, "task"), number));
  }

  void mark_submitted(std::size_t count) {
    for (const std::size_t job : std::span(unsubmitted_).first(count)) {
      submitted_.emplace(plan_.jobs[job].identity.id, job);
    }
    unsubmitted_.erase(unsubmitted_.begin(),
                       unsubmitted_.begin() + static_cast<std::ptrdiff_t>(count));
    prepared_ -= count;
    had_every_outcome_ = false;
  }

  void collect() {
    for (const std::string& id : queue_.settle()) {
      const auto entry = submitted_.extract(id);
      if (!entry) {
        continue;
      }
      const std::size_t job = entry.mapped();
      const Outcome outcome =
          read_outcome(job_folder(request_.folder, id), plan_.jobs[job].identity.inputs);
      if (outcome.has_ended()) {
        observer_.job_ended(job, outcome);
      } else {
        unsubmitted_.push_back(job);  // It was queued with other steps, or not at all.
      }
      if (outcome.status == kJobFailed && request_.execution.fail_fast &&
          !std::exchange(is_cancelling_, true)) {
        query_pause_ = Seconds(0);
      }
    }
    if (is_cancelling_) {
      unsubmitted_.clear();
    }
  }

  /// Returns whether Slurm answered.
  bool consult() {
    last_query_ = Clock::now();
    query_pause_ =
        std::clamp(kQueryPauseGrowth * query_pause_, kShortestQueryPause, kLongestQueryPause);
    try {
      if (is_cancelling_) {
        queue_.cancel();
      }
      queue_.ask_slurm();
    } catch (const InputError& error) {
      bear(error);
      return false;
    }
    collect();
    try {
      if (queue_.live_tasks() == 0 || queue_.live_tasks() < tasks_when_full_ || !told_of_limit_) {
        submit();
      }
    } catch (const NoAnswer& error) {
      bear(error);
      return false;
    }
    outage_began_.reset();
    return true;
  }

  const Plan& plan_;
  const SlurmSettings& settings_;
  const RunRequest& request_;
  SlurmQueue& queue_;
  Observer& observer_;

  std::vector<std::size_t> unsubmitted_;
  std::size_t prepared_ = 0;  ///< So many of the first of those have their folders.
  std::unordered_map<std::string, std::size_t> submitted_;

  std::size_t array_size_ = 0;  ///< Until Slurm has been asked.
  std::optional<double> most_seconds_;
  BatchSizes batch_;
  std::size_t last_wave_ = kMaximumJobs;
  std::size_t tasks_when_full_ = 0;
  bool told_of_limit_ = false;

  Clock::time_point last_query_ = Clock::now();
  Seconds query_pause_ = kShortestQueryPause;
  std::optional<Clock::time_point> outage_began_;
  bool had_every_outcome_ = false;
  bool is_cancelling_ = false;
};

/// Notes each job's end in the task's log.
class TaskObserver final : public Observer {
 public:
  TaskObserver(const Batch& jobs, const std::function<bool()>& wants_stop)
      : jobs_(jobs), wants_stop_(wants_stop) {}

  bool wants_stop() override { return wants_stop_(); }
  void job_ended(std::size_t job, const Outcome& outcome) override {
    print_diagnostic(outcome.has_ended() ? ending_line(jobs_[job].id) : "");
  }

 private:
  const Batch& jobs_;
  const std::function<bool()>& wants_stop_;
};

}  // namespace

void settle_ended_tasks(SlurmQueue& queue, Observer& observer) {
  queue.settle();
  try {
    queue.ask_slurm();
  } catch (const InputError&) {
    if (!queue.has_every_outcome()) {
      throw;
    }
  }
  queue.settle();
  if (queue.has_ended_tasks()) {
    observer.note("Waiting for the file system to show what Slurm's tasks wrote.");
  }
  for (const auto start = Clock::now();
       queue.has_ended_tasks() && pause(Clock::now() - start, observer);) {
    queue.settle();
  }
}

void run_on_slurm(const Plan& plan, const std::vector<std::size_t>& jobs,
                  const SlurmSettings& settings, const RunRequest& request, SlurmQueue& queue,
                  Observer& observer) {
  Coordinator coordinator(plan, jobs, settings, request, queue, observer);
  if (request.executor == Executor::kSlurmDetached) {
    return coordinator.submit();
  }
  try {
    coordinator.submit();
  } catch (const NoAnswer& error) {
    coordinator.bear(error);
  }
  coordinator.wait();
}

void run_slurm_task(const fs::path& array, std::size_t task, const Execution& execution,
                    const std::function<bool()>& wants_stop) {
  const fs::path folder = array.parent_path().parent_path();
  const Batch jobs = read_batches(array).at(task);
  std::vector<std::size_t> unfinished;  // A requeued task starts again from its first job.
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    if (!read_outcome(job_folder(folder, jobs[job].id), jobs[job].inputs).is_finished()) {
      unfinished.push_back(job);
    }
  }
  const auto locate_job = [&](std::size_t job) {
    const fs::path place = job_folder(folder, jobs[job].id);
    return LocalJob{place, read_limits(read_stored(place / kJobFile))};
  };
  TaskObserver observer(jobs, wants_stop);
  run_locally(unfinished, locate_job, execution, observer);
}

}  // namespace duelfield
