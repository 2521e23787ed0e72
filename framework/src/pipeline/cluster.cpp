#include "pipeline/cluster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>
#include <sstream>
#include <system_error>

#include "base/names.hpp"
#include "formats/text.hpp"
#include "system/output.hpp"
#include "system/shell.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

/// Well above the minutes for which Slurm's commands retry a busy controller.
constexpr double kCommandSeconds = 600;
constexpr double kMebibyte = 1 << 20;

/// Slurm's commands take defaults from the environment. A filter or a cluster from there would hide
/// live tasks, which would then count as lost, and others would make a command wait. The last entry
/// keeps lists of tasks from being cut short.
const std::vector<std::string> kEnvironment = {
    "SQUEUE_ACCOUNT", "SQUEUE_LICENSES", "SQUEUE_PARTITION",  "SQUEUE_QOS",
    "SQUEUE_USERS",   "SCANCEL_ACCOUNT", "SCANCEL_PARTITION", "SCANCEL_QOS",
    "SCANCEL_STATE",  "SCANCEL_USER",    "SCANCEL_WCKEY",     "SCANCEL_INTERACTIVE",
    "SBATCH_WAIT",    "SLURM_CLUSTERS",  "SLURM_BITSTR_LEN=0"};

bool mentions(std::string_view text, std::initializer_list<std::string_view> phrases) {
  return std::ranges::any_of(phrases, [&](auto phrase) { return text.find(phrase) != text.npos; });
}

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) {
    parts.push_back(part);
  }
  return parts;
}

/// The phrases are those of slurm_errno.c, job_state_reason.c and sbatch.c in Slurm's source.
std::string ask(std::vector<std::string> command, const std::string& clusters) {
  if (!clusters.empty()) {
    command.insert(command.begin() + 1, "--clusters=" + clusters);
  }
  ProcessResult answer;
  try {
    answer = run_command(command, {kCommandSeconds, std::nullopt}, kEnvironment);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("{}; Slurm's commands must be in PATH", error.what()));
  }
  if (answer.succeeded()) {
    return answer.output;
  }
  const std::string message =
      fmt::format("{} {}: {}", command.front(), ending_text(answer), trim(answer.log));
  if (answer.ending != Ending::kExited ||
      mentions(message, {"Unable to contact", "timed out", "standby mode", "Zero Bytes",
                         "Rate limit exceeded", "Connection refused"})) {
    throw NoAnswer(message);
  }
  if (mentions(message, {"MaxSubmitJob", "GrpSubmitJobs", "job queue full",
                         "temporarily unable to accept"})) {
    throw OverLimit(message, Limit::kQueuedTasks);
  }
  if (mentions(message, {"MaxWall", "time limit is invalid"})) {
    throw OverLimit(message, Limit::kTaskTime);
  }
  if (mentions(message, {"job submit limit"})) {
    throw OverLimit(message, Limit::kUnnamed);
  }
  throw InputError(message);
}

/// The word after `name` and an equals sign, as scontrol shows its settings.
std::string setting(const std::string& shown, const std::string& name) {
  const std::size_t at = shown.find(name);
  std::istringstream rest(at == shown.npos ? "" : shown.substr(at + name.size()));
  char equals = 0;
  std::string word;
  return rest >> equals >> word && equals == '=' ? word : "";
}

std::optional<std::size_t> leading_count(const std::string& text) {
  std::size_t count = 0;
  return std::istringstream(text) >> count ? std::optional(count) : std::nullopt;
}

/// scontrol takes one cluster at a time, and the local one stands in for all.
std::vector<std::string> each_cluster(const SlurmSettings& settings) {
  const std::string clusters = requested_clusters(settings);
  return clusters.empty() || clusters == "all" ? std::vector<std::string>{""}
                                               : split(clusters, ',');
}

/// Its arguments are the array's folder and then the command. Under SBATCH_EXPORT=NONE it gets none
/// of our environment, and a program that was built without root may need the libraries' path.
std::string task_script() {
  const std::string libraries = variable("LD_LIBRARY_PATH");
  return "#!/bin/sh\n" +
         (libraries.empty() ? "" : "export LD_LIBRARY_PATH=" + shell_word(libraries) + "\n") +
         "array=$1\n"
         "shift\n"
         "exec \"$@\" \"$array\" \"$SLURM_ARRAY_TASK_ID\" >>\"$array/$SLURM_ARRAY_TASK_ID.log\" "
         "2>&1\n";
}

/// Slurm expands % unless it is doubled, and expands nothing in a path with a backslash. Then its
/// own messages are lost, and only the script's redirection fills the log.
std::string output_pattern(const fs::path& array) {
  std::string folder;
  for (const char c : array.string()) {
    folder.append(c == '%' ? 2 : 1, c);
  }
  return mentions(folder, {"\\"}) ? "/dev/null" : task_log(folder, "%a").string();
}

std::vector<std::string> request_options(const SlurmSettings& settings) {
  std::vector<std::string> options;
  for (const auto& [name, member] : kSlurmTexts) {
    if (!(settings.*member).empty() && member != &SlurmSettings::clusters) {
      options.push_back(fmt::format("--{}={}", name, settings.*member));
    }
  }
  if (settings.task_seconds) {
    options.push_back(fmt::format("--time={:.0f}", std::ceil(*settings.task_seconds / 60)));
  }
  if (settings.memory_bytes) {
    options.push_back(fmt::format(
        "--mem={:.0f}M", std::ceil(static_cast<double>(*settings.memory_bytes) / kMebibyte)));
  }
  if (settings.cpus) {
    options.push_back(fmt::format("--cpus-per-task={}", *settings.cpus));
  }
  return options;
}

/// "7", or for tasks that never started, a list such as "[0-3,8%2]", "N/A" or nothing.
std::vector<std::size_t> listed_tasks(const std::string& list, std::size_t tasks) {
  if (list.empty() || list == "N/A") {
    return {kUnstartedTasks};
  }
  std::vector<std::size_t> listed;
  for (const std::string& range : split(list.substr(list.starts_with('[') ? 1 : 0), ',')) {
    const std::size_t first = leading_count(range).value_or(tasks);
    const std::size_t last = leading_count(range.substr(range.find('-') + 1)).value_or(first);
    const std::size_t step =
        mentions(range, {":"}) ? leading_count(range.substr(range.find(':') + 1)).value_or(1) : 1;
    for (std::size_t task = first; task <= last && task < tasks;
         task += std::max<std::size_t>(step, 1)) {
      listed.push_back(task);
    }
  }
  return listed;
}

}  // namespace

std::string requested_clusters(const SlurmSettings& settings) {
  for (const std::string& clusters :
       {settings.clusters, variable("SLURM_CLUSTERS"), variable("SBATCH_CLUSTERS")}) {
    if (!clusters.empty()) {
      return clusters;
    }
  }
  return "";
}

std::size_t maximum_array_size(const SlurmSettings& settings) {
  std::size_t tasks = kMaximumJobs;
  for (const std::string& cluster : each_cluster(settings)) {
    const std::string config = ask({"scontrol", "show", "config"}, cluster);
    tasks = std::min({tasks, leading_count(setting(config, "MaxArraySize")).value_or(0),
                      leading_count(setting(config, "max_array_tasks")).value_or(tasks)});
  }
  if (tasks == 0) {
    throw InputError("this cluster allows no job arrays: its MaxArraySize is 0");
  }
  return tasks;
}

std::optional<double> maximum_task_seconds(const SlurmSettings& settings) {
  const std::vector<std::string> named =
      split(settings.partition.empty() ? variable("SBATCH_PARTITION") : settings.partition, ',');
  double shortest = INFINITY;
  try {
    for (const std::string& cluster : each_cluster(settings)) {
      for (const std::string& line :
           split(ask({"scontrol", "--all", "--oneliner", "show", "partition"}, cluster), '\n')) {
        if (named.empty() ? setting(line, " Default") == "YES"
                          : std::ranges::count(named, setting(line, "PartitionName")) > 0) {
          shortest =
              std::min(shortest, parse_slurm_time(setting(line, " MaxTime")).value_or(INFINITY));
        }
      }
    }
  } catch (const InputError&) {
    // Some sites hide their partitions. Then sbatch is the judge of the request.
  }
  return std::isfinite(shortest) ? std::optional(shortest) : std::nullopt;
}

fs::path task_log(const fs::path& array, const std::string& task) {
  return array / (task + ".log");
}

void submit_array(ArrayAddress& address, const fs::path& array, std::size_t tasks,
                  const SlurmSettings& settings, const std::string& after,
                  const std::vector<std::string>& command) {
  const fs::path script = array / "task.sh";
  write_atomically(script, task_script());
  const std::string throttle = settings.throttle ? fmt::format("%{}", *settings.throttle) : "";
  std::vector<std::string> words = {"sbatch",
                                    "--parsable",
                                    "--ntasks=1",
                                    "--output=" + output_pattern(array),
                                    "--open-mode=append",
                                    "--job-name=" + address.name,
                                    fmt::format("--array=0-{}{}", tasks - 1, throttle)};
  if (!after.empty()) {
    words.push_back("--dependency=afterany:" + after);
  }
  // Of two options that disagree sbatch takes the later, so the user's come last.
  for (const std::vector<std::string>& more :
       {request_options(settings), settings.options, {script.string(), array.string()}, command}) {
    words.insert(words.end(), more.begin(), more.end());
  }
  // "number" or "number;cluster", perhaps among the lines of a site's wrapper.
  for (const std::string& line : split(ask(words, address.clusters), '\n')) {
    const std::vector<std::string> parts = split(std::string(trim(line)), ';');
    if (!parts.empty() && !parts[0].empty() &&
        parts[0].find_first_not_of("0123456789") == line.npos) {
      address.number = parts[0];
      address.clusters = parts.size() > 1 ? parts[1] : address.clusters;
    }
  }
}

TaskStates task_states(const std::vector<ArrayAddress>& arrays) {
  std::map<std::pair<std::string, std::string>, std::vector<std::string>> names;
  for (const ArrayAddress& array : arrays) {
    names[{array.clusters, array.user}].push_back(array.name);
  }
  TaskStates states;
  for (const auto& [place, listed] : names) {
    // The controller filters by a lone user, whereas squeue itself filters by name. Asking by
    // number would fail once Slurm has forgotten the array.
    const std::string lines =
        ask({"squeue", "--noheader", "--all", "--array", "--states=all", "--format=%j %K %T",
             "--user=" + place.second, "--name=" + joined(listed, ",")},
            place.first);
    for (const std::string& line : split(lines, '\n')) {
      // Lines that name a cluster have no such fields.
      std::string name;
      std::string list;
      std::string state;
      if (std::istringstream(line) >> name >> list >> state) {
        for (const std::size_t task : listed_tasks(list, kMaximumJobs)) {
          states[{name, task}] = state;
        }
      }
    }
  }
  return states;
}

TaskStates accounted_states(const ArrayAddress& array, std::size_t tasks) {
  std::string lines;
  try {
    // The name, because Slurm gives out its numbers again.
    lines = ask({"sacct", "--noheader", "--parsable2", "--allocations", "--format=JobID,State",
                 "--jobs=" + array.number, "--name=" + array.name},
                array.clusters);
  } catch (const InputError&) {
    return {};
  }
  TaskStates states;
  for (const std::string& line : split(lines, '\n')) {  // As "12_3|CANCELLED by 1000".
    const std::vector<std::string> fields = split(line, '|');
    const std::string state = fields.size() > 1 ? fields[1].substr(0, fields[1].find(' ')) : "";
    if (is_final_state(state) && line.starts_with(array.number)) {
      const std::string list =
          fields[0].substr(std::min(array.number.size() + 1, fields[0].size()));
      for (const std::size_t task : listed_tasks(list, tasks)) {
        states[{array.name, task}] = state;
      }
    }
  }
  return states;
}

std::string logged_state(const std::string& log) {
  constexpr std::pair<std::string_view, const char*> kSigns[] = {
      {"DUE TO TIME LIMIT", "TIMEOUT"},     {"DUE TO PREEMPTION", "PREEMPTED"},
      {"DUE TO NODE FAILURE", "NODE_FAIL"}, {"oom-kill event", "OUT_OF_MEMORY"},
      {"oom_kill event", "OUT_OF_MEMORY"},  {"DUE TO JOB REQUEUE", ""},
      {" CANCELLED AT ", "CANCELLED"}};
  std::string state;
  for (const std::string& line : split(log, '\n')) {
    const auto* sign =
        std::ranges::find_if(kSigns, [&](auto& s) { return mentions(line, {s.first}); });
    state = sign != std::end(kSigns) ? sign->second : state;
  }
  return state;
}

bool is_final_state(const std::string& state) {
  static const std::set<std::string> final_states = {"BOOT_FAIL",     "CANCELLED", "COMPLETED",
                                                     "DEADLINE",      "FAILED",    "NODE_FAIL",
                                                     "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
  return final_states.contains(state);
}

void cancel_array(const ArrayAddress& array) {
  ask({"scancel", "--name=" + array.name}, array.clusters);
}

}  // namespace duelfield
