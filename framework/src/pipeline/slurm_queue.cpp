#include "pipeline/slurm_queue.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <random>

#include "base/json.hpp"
#include "formats/text.hpp"
#include "pipeline/digest.hpp"
#include "pipeline/job_files.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

constexpr const char* kArraysFolder = "slurm";
constexpr const char* kRecordFile = "array.json";
constexpr const char* kStateFile = "state.json";

/// How long a file that a node has written may stay out of sight here. By default an NFS client
/// trusts what it knows of a folder for up to 60 s: acdirmax, in nfs(5).
constexpr std::chrono::seconds kLongestLag{90};

std::string unique_name() {
  std::random_device device;
  return fmt::format("duelfield-{:08x}{:08x}", device(), device());
}

std::string text_or(const Value& map, const char* key, const std::string& otherwise) {
  return map.contains(key) ? map[key].text() : otherwise;
}

}  // namespace

std::vector<Batch> read_batches(const fs::path& array) {
  const Value record = read_stored(array / kRecordFile);
  const Value* inputs = record.find("inputs");
  std::vector<Batch> batches;
  for (const Value& task : record["tasks"]) {
    Batch batch;
    for (const std::string& id : task.texts()) {
      if (!is_digest(id)) {
        throw InputError((array / kRecordFile).string(), "lists something that is no job's id");
      }
      batch.push_back(
          {id, inputs != nullptr ? (*inputs)[batches.size()][batch.size()].text() : ""});
    }
    batches.push_back(std::move(batch));
  }
  return batches;
}

std::string ending_line(const std::string& id) { return fmt::format("job {} has ended\n", id); }

std::size_t SlurmQueue::Array::count(Stage stage) const {
  return static_cast<std::size_t>(std::ranges::count(tasks, stage, &Task::stage));
}

void SlurmQueue::Array::write_state() const {
  Value closed = Value::list();
  for (std::size_t task = 0; task < tasks.size(); ++task) {
    if (tasks[task].stage == Stage::kClosed) {
      closed.push_back(task);
    }
  }
  write_atomically(folder / kStateFile, to_indented_json(Value::map({{"format", kRunFormat},
                                                                     {"number", address.number},
                                                                     {"clusters", address.clusters},
                                                                     {"closed", closed}})));
}

/// The first release kept the number in array.json, emptied closed tasks, and noted neither user
/// nor cluster.
SlurmQueue::Array SlurmQueue::read_array(const fs::path& folder) {
  const Value record = read_stored(folder / kRecordFile);
  const Value state =
      files_in(folder).contains(kStateFile) ? read_stored(folder / kStateFile) : record;
  Array array{folder,
              {folder.filename().string(), text_or(record, "user", std::to_string(::getuid())),
               text_or(state, "clusters", requested_clusters({})), text_or(state, "number", "")},
              {}};
  for (Batch& batch : read_batches(folder)) {
    const Stage stage = batch.empty() ? Stage::kClosed : Stage::kLive;
    array.tasks.push_back({std::move(batch), stage});
  }
  if (const Value* closed = state.find("closed")) {
    for (const Value& task : *closed) {
      array.tasks[task.index(array.tasks.size())].stage = Stage::kClosed;
    }
  }
  return array;
}

SlurmQueue::SlurmQueue(const fs::path& folder) : folder_(fs::absolute(folder)) {
  for (const std::string& name : files_in(folder_ / kArraysFolder)) {
    if (const fs::path array = folder_ / kArraysFolder / name;
        files_in(array).contains(kRecordFile)) {
      arrays_.push_back(read_array(array));
    }
  }
  // From the oldest, since a throttle makes each array wait for the one before it.
  std::ranges::sort(arrays_, {}, [](const Array& array) {
    return std::pair(array.address.number.size(), array.address.number);
  });
}

bool SlurmQueue::has_open_tasks() const { return live_tasks() > 0 || has_ended_tasks(); }

bool SlurmQueue::has_ended_tasks() const {
  return std::ranges::any_of(arrays_, [](auto& array) { return array.count(Stage::kEnded) > 0; });
}

std::size_t SlurmQueue::live_tasks() const {
  std::size_t tasks = 0;
  for (const Array& array : arrays_) {
    tasks += array.count(Stage::kLive);
  }
  return tasks;
}

std::set<std::string> SlurmQueue::live_jobs() const {
  std::set<std::string> ids;
  for (const Array& array : arrays_) {
    for (const Task& task : array.tasks) {
      for (std::size_t job = task.released; task.stage == Stage::kLive && job < task.jobs.size();
           ++job) {
        ids.insert(task.jobs[job].id);
      }
    }
  }
  return ids;
}

bool SlurmQueue::has_every_outcome() const {
  return std::ranges::all_of(arrays_, [](const Array& array) {
    return std::ranges::all_of(array.tasks, [](const Task& task) {
      return task.stage == Stage::kClosed || task.released == task.jobs.size();
    });
  });
}

Batch SlurmQueue::unfinished(const Task& task) const {
  Batch jobs(task.jobs.begin() + static_cast<std::ptrdiff_t>(task.released), task.jobs.end());
  std::erase_if(jobs, [&](const QueuedJob& job) {
    return read_outcome(job_folder(folder_, job.id), job.inputs).has_ended();
  });
  return jobs;
}

void SlurmQueue::ask_slurm() {
  std::vector<ArrayAddress> addresses;
  for (const Array& array : arrays_) {
    if (array.count(Stage::kLive) > 0) {
      addresses.push_back(array.address);
    }
  }
  TaskStates states = task_states(addresses);
  for (Array& array : arrays_) {
    if (const std::string& state = states[{array.address.name, kUnstartedTasks}];
        is_final_state(state)) {
      array.unstarted_state = state;
    }
    bool needs_reason = false;
    for (std::size_t index = 0; index < array.tasks.size(); ++index) {
      Task& task = array.tasks[index];
      if (task.stage != Stage::kLive) {
        continue;
      }
      const std::string& state = states[{array.address.name, index}];
      if (!state.empty() && !is_final_state(state)) {
        task.watched = true;
      } else {
        task.stage = Stage::kEnded;
        task.state = state;
        task.ended = Clock::now();
        needs_reason = needs_reason || (state.empty() && !unfinished(task).empty());
      }
    }
    if (needs_reason && !array.address.number.empty()) {
      ask_accounting(array);
    }
  }
}

void SlurmQueue::ask_accounting(Array& array) {
  for (const auto& [which, state] : accounted_states(array.address, array.tasks.size())) {
    std::string& known =
        which.second == kUnstartedTasks ? array.unstarted_state : array.tasks[which.second].state;
    known = known.empty() ? state : known;
  }
}

/// Gives up the unfinished jobs of an ended task, unless an outcome may yet come into sight.
bool SlurmQueue::close(const Array& array, std::size_t index) const {
  const Task& task = array.tasks[index];
  const Batch jobs = unfinished(task);
  if (jobs.empty()) {
    return true;
  }
  const fs::path file = task_log(array.folder, std::to_string(index));
  const bool has_log = files_in(array.folder).contains(file.filename().string());
  if (array.address.number.empty() && task.state.empty() && !task.watched && !has_log) {
    return true;  // It was never submitted, so its jobs are merely pending.
  }
  const std::string log = has_log ? read_bytes(file) : "";
  const std::string implied = has_log ? logged_state(log) : array.unstarted_state;
  const std::string state = task.state.empty() ? implied : task.state;
  const auto may_appear = [&](const QueuedJob& job) {
    return (state == "COMPLETED" || (state.empty() && task.watched) ||
            log.find(ending_line(job.id)) != log.npos) &&
           read_outcome(job_folder(folder_, job.id), job.inputs).status == kJobPending;
  };
  const bool is_recent =
      Clock::now() - task.ended < kLongestLag &&
      (task.watched || !has_log ||
       fs::file_time_type::clock::now() - fs::last_write_time(file) < kLongestLag);
  if (is_recent && std::ranges::any_of(jobs, may_appear)) {
    return false;
  }
  const std::string reason =
      fmt::format("Slurm task {}_{} ended before the job finished: {}",
                  array.address.number.empty() ? array.address.name : array.address.number, index,
                  state.empty() ? "cancelled, timed out or lost; Slurm no longer lists it" : state);
  for (const QueuedJob& job : jobs) {
    give_up_job(job_folder(folder_, job.id), reason, log + reason + "\n");
  }
  return true;
}

std::vector<std::string> SlurmQueue::settle() {
  std::vector<std::string> released;
  for (Array& array : arrays_) {
    bool changed = false;
    for (std::size_t index = 0; index < array.tasks.size(); ++index) {
      Task& task = array.tasks[index];
      if (task.stage == Stage::kClosed) {
        continue;
      }
      if (task.stage == Stage::kEnded && close(array, index)) {
        task.stage = Stage::kClosed;
        changed = true;
      }
      // A task runs its jobs in order, so only the first without an outcome needs a look.
      for (; task.released < task.jobs.size(); ++task.released) {
        const QueuedJob& job = task.jobs[task.released];
        if (task.stage != Stage::kClosed &&
            !read_outcome(job_folder(folder_, job.id), job.inputs).has_ended()) {
          break;
        }
        released.push_back(job.id);
      }
    }
    if (changed) {
      array.write_state();
    }
  }
  return released;
}

std::string SlurmQueue::submit(const std::vector<Batch>& batches, const SlurmSettings& settings,
                               const std::vector<std::string>& command) {
  const std::string name = unique_name();
  Array array{folder_ / kArraysFolder / name,
              {name, std::to_string(::getuid()), requested_clusters(settings), ""},
              {}};
  // Slurm throttles each array alone.
  std::string after;
  for (const Array& earlier : arrays_) {
    if (settings.throttle && earlier.count(Stage::kLive) > 0 && !earlier.address.number.empty()) {
      after = earlier.address.number;
      array.address.clusters = earlier.address.clusters;
    }
  }
  Value ids = Value::list();
  Value inputs = Value::list();
  for (const Batch& batch : batches) {
    array.tasks.push_back({batch});
    for (const auto& [list, member] :
         {std::pair{&ids, &QueuedJob::id}, {&inputs, &QueuedJob::inputs}}) {
      std::vector<std::string> texts;
      std::ranges::transform(batch, std::back_inserter(texts), member);
      list->push_back(texts);
    }
  }
  make_folder(array.folder);
  write_atomically(array.folder / kRecordFile,
                   to_indented_json(Value::map({{"format", kRunFormat},
                                                {"user", array.address.user},
                                                {"clusters", array.address.clusters},
                                                {"tasks", ids},
                                                {"inputs", inputs}})));
  try {
    submit_array(array.address, array.folder, batches.size(), settings, after, command);
  } catch (const NoAnswer&) {
    arrays_.push_back(std::move(array));  // Slurm's next answer tells whether it has the array.
    throw;
  } catch (const InputError&) {
    fs::remove_all(array.folder);
    throw;
  }
  for (Task& task : array.tasks) {
    task.watched = true;
  }
  array.write_state();
  return arrays_.emplace_back(std::move(array)).address.number;
}

void SlurmQueue::cancel() const {
  for (const Array& array : arrays_) {
    if (array.count(Stage::kLive) > 0) {
      cancel_array(array.address);
    }
  }
}

}  // namespace duelfield
