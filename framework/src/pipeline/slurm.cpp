#include "pipeline/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <thread>

#include "base/json.hpp"
#include "base/names.hpp"
#include "formats/text.hpp"
#include "pipeline/cluster.hpp"
#include "pipeline/digest.hpp"
#include "pipeline/job_files.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr const char* kRecordFile = "array.json";
/// Its arguments are the array's folder and then the command.
constexpr std::string_view kScript =
    "#!/bin/sh\n"
    "array=$1\n"
    "shift\n"
    "exec \"$@\" \"$array\" \"$SLURM_ARRAY_TASK_ID\" >>\"$array/$SLURM_ARRAY_TASK_ID.log\" 2>&1\n";

/// More tasks than this seldom run at once, and many clusters cap a user's queue not far above.
constexpr double kUsualTasks = 200;
/// Scheduling a task costs seconds, so a shorter one than this is mostly overhead.
constexpr double kShortestTaskSeconds = 60;
/// The share of slurm.time that a batch may fill, leaving the rest for starting and writing.
constexpr double kUsableShareOfTask = 0.9;

/// The controller is asked less often as the wait grows, from the first of these to the second.
constexpr Seconds kShortestPause{0.25};
constexpr Seconds kLongestPause{30};
constexpr double kPauseShareOfWait = 0.05;
constexpr Seconds kStopCheckInterval{0.05};
/// Failed queries in a row that are put down to a busy or restarting controller.
constexpr int kQueryFailuresBorne = 5;

struct ArrayRecord {
  fs::path folder;
  std::string number;  ///< Slurm's, once it is known to have accepted the array.
  std::vector<std::vector<std::string>> tasks;

  std::string name() const { return folder.filename().string(); }

  static ArrayRecord read(const fs::path& folder) {
    const Value document = read_stored(folder / kRecordFile);
    ArrayRecord record{folder, document["number"].text(), {}};
    for (const Value& task : document["tasks"]) {
      if (!std::ranges::all_of(record.tasks.emplace_back(task.texts()), is_digest)) {
        throw InputError((folder / kRecordFile).string(), "lists something that is no job's id");
      }
    }
    return record;
  }

  void write() const {
    if (std::ranges::all_of(tasks, [](const auto& task) { return task.empty(); })) {
      fs::remove_all(folder);
      return;
    }
    write_atomically(folder / kRecordFile,
                     to_indented_json(Value::map(
                         {{"format", kRunFormat}, {"number", number}, {"tasks", tasks}})));
  }
};

std::vector<ArrayRecord> read_records(const fs::path& folder) {
  std::vector<ArrayRecord> records;
  std::error_code none_yet;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / "slurm", none_yet)) {
    if (fs::exists(entry.path() / kRecordFile)) {
      records.push_back(ArrayRecord::read(entry.path()));
    }
  }
  return records;
}

/// `state` is empty if Slurm has forgotten the task, or never had it.
void fail_unfinished(const fs::path& folder, const ArrayRecord& record, std::size_t task,
                     const std::string& state) {
  const fs::path log = record.folder / fmt::format("{}.log", task);
  if (record.number.empty() && state.empty() && !fs::exists(log)) {
    return;  // It was never submitted, so its jobs are merely pending.
  }
  const std::string reason =
      fmt::format("Slurm task {}_{} ended before the job finished: {}",
                  record.number.empty() ? record.name() : record.number, task,
                  state.empty() ? "cancelled, timed out or lost; Slurm no longer lists it" : state);
  for (const std::string& id : record.tasks[task]) {
    const fs::path job = job_folder(folder, id);
    if (const Outcome outcome = read_outcome(job);
        !outcome.is_finished() && outcome.status != kJobFailed) {
      make_folder(job);
      write_outcome(job, failure(reason), (fs::exists(log) ? read_bytes(log) : "") + reason + "\n");
    }
  }
}

std::set<std::string> survey(const fs::path& folder, bool settle) {
  std::vector<ArrayRecord> records = read_records(folder);
  std::vector<std::string> names;
  std::ranges::transform(records, std::back_inserter(names), &ArrayRecord::name);
  // Asked before any outcome is read: a task that had ended by then can write no more.
  TaskStates states = task_states(names);
  std::set<std::string> live;
  for (ArrayRecord& record : records) {
    bool changed = false;
    for (std::size_t task = 0; task < record.tasks.size(); ++task) {
      const std::string& state = states[{record.name(), std::to_string(task)}];
      if (!state.empty() && !is_final_state(state)) {
        live.insert(record.tasks[task].begin(), record.tasks[task].end());
      } else if (settle && !record.tasks[task].empty()) {
        fail_unfinished(folder, record, task, state);
        record.tasks[task].clear();
        changed = true;
      }
    }
    if (changed) {
      record.write();
    }
  }
  return live;
}

std::size_t batch_size(const Plan& plan, const std::vector<std::size_t>& jobs,
                       const SlurmSettings& settings) {
  if (settings.batch) {
    return *settings.batch;
  }
  const auto count = static_cast<double>(jobs.size());
  double longest = 0;
  for (const std::size_t job : jobs) {
    longest = std::max(longest, plan.jobs[job].seconds_at_most.value_or(INFINITY));
  }
  double size =
      std::max(std::ceil(count / kUsualTasks), std::floor(kShortestTaskSeconds / longest));
  if (settings.task_seconds && std::isfinite(longest)) {
    size = std::min(size, std::floor(kUsableShareOfTask * *settings.task_seconds / longest));
  }
  return static_cast<std::size_t>(std::clamp(size, 1.0, count));
}

std::string unique_name() {
  std::random_device device;
  return fmt::format("duelfield-{:08x}{:08x}", device(), device());
}

/// Returns false if the observer cut the pause short.
bool pause(Seconds length, Observer& observer) {
  for (const auto end = Clock::now() + length; Clock::now() < end;) {
    if (observer.wants_stop()) {
      return false;
    }
    std::this_thread::sleep_for(kStopCheckInterval);
  }
  return true;
}

}  // namespace

std::set<std::string> live_slurm_jobs(const fs::path& folder) { return survey(folder, false); }

std::set<std::string> settle_slurm_tasks(const fs::path& folder) { return survey(folder, true); }

void submit_to_slurm(const Plan& plan, const std::vector<std::size_t>& jobs,
                     const SlurmSettings& settings, const fs::path& folder,
                     const Execution& execution, Observer& observer) {
  if (jobs.empty()) {
    return;
  }
  const std::size_t most_tasks = maximum_array_size();
  const std::size_t batch = batch_size(plan, jobs, settings);
  for (auto next = jobs.begin(); next != jobs.end() && !observer.wants_stop();) {
    ArrayRecord record{fs::absolute(folder) / "slurm" / unique_name(), "", {}};
    const auto first = next;
    while (next != jobs.end() && record.tasks.size() < most_tasks) {
      for (auto& task = record.tasks.emplace_back(); next != jobs.end() && task.size() < batch;
           ++next) {
        prepare_job(plan, *next, folder);
        task.push_back(plan.jobs[*next].identity.id);
      }
    }
    make_folder(record.folder);
    write_atomically(record.folder / "task.sh", kScript);
    record.write();
    std::vector<std::string> arguments = execution.own_command({kTaskCommand});
    arguments.insert(arguments.begin(), record.folder.string());
    record.number = submit_array(record.name(), record.tasks.size(), settings,
                                 record.folder / "task.sh", arguments);
    record.write();
    observer.note(fmt::format("Submitted {} in {} as Slurm job {}.",
                              counted(static_cast<std::size_t>(next - first), "job"),
                              counted(record.tasks.size(), "task"), record.number));
  }
}

void wait_for_slurm(const Plan& plan, std::vector<std::size_t> jobs, const fs::path& folder,
                    const Execution& execution, Observer& observer) {
  const auto start = Clock::now();
  int query_failures = 0;
  bool live = true;
  bool failed = false;
  do {
    try {
      live = !settle_slurm_tasks(folder).empty();
      query_failures = 0;
    } catch (const InputError& error) {
      if (++query_failures > kQueryFailuresBorne) {
        throw;
      }
      observer.note(fmt::format("{}; trying again.", error.what()));
    }
    std::erase_if(jobs, [&](std::size_t job) {
      const Outcome outcome = read_outcome(job_folder(folder, plan.jobs[job].identity.id));
      const bool ended = outcome.is_finished() || outcome.status == kJobFailed;
      if (ended) {
        observer.job_ended(job, outcome);
        failed = failed || outcome.status == kJobFailed;
      }
      return ended;
    });
    if (failed && execution.fail_fast) {
      for (const ArrayRecord& record : read_records(folder)) {
        cancel_array(record.name());
      }
    }
  } while (live && pause(std::clamp<Seconds>(kPauseShareOfWait * (Clock::now() - start),
                                             kShortestPause, kLongestPause),
                         observer));
}

void run_slurm_task(const fs::path& array, std::size_t task, const Execution& execution) {
  const fs::path folder = array.parent_path().parent_path();
  const std::vector<std::string> ids = ArrayRecord::read(array).tasks.at(task);
  std::vector<std::size_t> unfinished;  // A requeued task starts again from its first job.
  for (std::size_t job = 0; job < ids.size(); ++job) {
    const fs::path place = job_folder(folder, ids[job]);
    if (!read_outcome(place, read_stored(place / kJobFile)["inputs"].text()).is_finished()) {
      unfinished.push_back(job);
    }
  }
  const auto locate_job = [&](std::size_t job) {
    const fs::path place = job_folder(folder, ids[job]);
    return LocalJob{place, read_limits(read_stored(place / kJobFile))};
  };
  Observer nobody;
  run_locally(unfinished, locate_job, execution, nobody);
}

}  // namespace duelfield
