#include "pipeline/cluster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>
#include <system_error>

#include "base/names.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

/// Well above the minutes for which Slurm's commands retry a busy controller.
constexpr double kCommandSeconds = 600;
constexpr double kMebibyte = 1 << 20;

/// Slurm's commands take defaults from the environment. A filter from there would hide live tasks,
/// which would then count as lost, and the others would make a command wait.
const std::vector<std::string> kIgnoredDefaults = {
    "SQUEUE_ACCOUNT",  "SQUEUE_LICENSES",     "SQUEUE_PARTITION", "SQUEUE_QOS",    "SQUEUE_USERS",
    "SCANCEL_ACCOUNT", "SCANCEL_PARTITION",   "SCANCEL_QOS",      "SCANCEL_STATE", "SCANCEL_USER",
    "SCANCEL_WCKEY",   "SCANCEL_INTERACTIVE", "SBATCH_WAIT"};

std::string ask(const std::vector<std::string>& command) {
  ProcessResult answer;
  try {
    answer = run_command(command, {kCommandSeconds, std::nullopt}, kIgnoredDefaults);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("{}; Slurm's commands must be in PATH", error.what()));
  }
  if (!answer.succeeded()) {
    throw InputError(
        fmt::format("{} {}: {}", command.front(), ending_text(answer), trim(answer.log)));
  }
  return answer.output;
}

/// The number after `name` and an equals sign.
std::optional<std::size_t> setting(const std::string& config, const std::string& name) {
  const std::size_t at = config.find(name);
  std::istringstream rest(at == config.npos ? "" : config.substr(at + name.size()));
  char equals = 0;
  std::size_t number = 0;
  return rest >> equals >> number && equals == '=' ? std::optional(number) : std::nullopt;
}

}  // namespace

std::size_t maximum_array_size() {
  const std::string config = ask({"scontrol", "show", "config"});
  const std::size_t indices = setting(config, "MaxArraySize").value_or(0);
  const std::size_t tasks = std::min(indices, setting(config, "max_array_tasks").value_or(indices));
  if (tasks == 0) {
    throw InputError("this cluster allows no job arrays: its MaxArraySize is 0");
  }
  return tasks;
}

std::string submit_array(const std::string& name, std::size_t tasks, const SlurmSettings& settings,
                         const std::filesystem::path& script,
                         const std::vector<std::string>& arguments) {
  // --output would expand any % or \ in the folder's name, so the script redirects instead.
  std::vector<std::string> command = {"sbatch",
                                      "--parsable",
                                      "--ntasks=1",
                                      "--output=/dev/null",
                                      "--job-name=" + name,
                                      fmt::format("--array=0-{}", tasks - 1)};
  if (!settings.partition.empty()) {
    command.push_back("--partition=" + settings.partition);
  }
  if (!settings.account.empty()) {
    command.push_back("--account=" + settings.account);
  }
  if (settings.task_seconds) {
    command.push_back(fmt::format("--time={:.0f}", std::ceil(*settings.task_seconds / 60)));
  }
  if (settings.memory_bytes) {
    command.push_back(fmt::format(
        "--mem={:.0f}M", std::ceil(static_cast<double>(*settings.memory_bytes) / kMebibyte)));
  }
  command.push_back(script.string());
  command.insert(command.end(), arguments.begin(), arguments.end());
  const std::string answer = ask(command);  // "number" or "number;cluster"
  return answer.substr(0, answer.find_first_of(";\n"));
}

TaskStates task_states(const std::vector<std::string>& names) {
  TaskStates states;
  if (names.empty()) {
    return states;
  }
  std::istringstream lines(ask({"squeue", "--noheader", "--all", "--array", "--states=all",
                                "--format=%j %K %T", "--name=" + joined(names, ",")}));
  // With SLURM_CLUSTERS set, some releases add a line that names the cluster.
  for (std::string line, name, task, state; std::getline(lines, line);) {
    if (std::istringstream(line) >> name >> task >> state) {
      states[{name, task}] = state;
    }
  }
  return states;
}

bool is_final_state(const std::string& state) {
  static const std::set<std::string> final_states = {"BOOT_FAIL",     "CANCELLED", "COMPLETED",
                                                     "DEADLINE",      "FAILED",    "NODE_FAIL",
                                                     "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
  return final_states.contains(state);
}

void cancel_array(const std::string& name) { ask({"scancel", "--name=" + name}); }

}  // namespace duelfield
