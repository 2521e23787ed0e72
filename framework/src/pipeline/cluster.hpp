// Slurm's own commands. No shell takes part, so paths and names stay text. Each function throws
// InputError if the command is missing or refuses.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "pipeline/study.hpp"

namespace duelfield {

/// The controller did not answer. It may have carried out the command all the same.
class NoAnswer : public InputError {
 public:
  using InputError::InputError;
};

/// Slurm's general message does not say which.
enum class Limit { kQueuedTasks, kTaskTime, kUnnamed };

/// A submission broke a limit that a smaller one might keep to.
class OverLimit : public InputError {
 public:
  OverLimit(const std::string& message, Limit broken) : InputError(message), limit(broken) {}
  Limit limit;
};

/// How to ask for an array.
struct ArrayAddress {
  std::string name;
  std::string user;      ///< By number.
  std::string clusters;  ///< Where it is or may be; empty for the local one.
  std::string number;    ///< Slurm's, once it is known to have accepted the array.
};

/// Those that sbatch would choose from; empty for the local one.
std::string requested_clusters(const SlurmSettings& settings);

/// The most tasks that one job array may have.
std::size_t maximum_array_size(const SlurmSettings& settings);
/// The partition's MaxTime, if it has one that can be found.
std::optional<double> maximum_task_seconds(const SlurmSettings& settings);

/// The file of an array's folder that takes a task's output, and Slurm's messages about it.
std::filesystem::path task_log(const std::filesystem::path& array, const std::string& task);

/// Submits tasks 0 to `tasks` - 1, each of which runs `command` with the array's folder and its own
/// index added. They wait for the job `after`, if one is named. Completes the address.
void submit_array(ArrayAddress& address, const std::filesystem::path& array, std::size_t tasks,
                  const SlurmSettings& settings, const std::string& after,
                  const std::vector<std::string>& command);

/// Stands for the tasks that were cancelled before they started, which Slurm may list as one.
inline constexpr std::size_t kUnstartedTasks = kMaximumJobs;

/// States such as "RUNNING", by array name and task. Slurm forgets a task minutes after it ends.
using TaskStates = std::map<std::pair<std::string, std::size_t>, std::string>;
TaskStates task_states(const std::vector<ArrayAddress>& arrays);

/// The final states that the accounting remembers. None where the cluster keeps no accounts.
TaskStates accounted_states(const ArrayAddress& array, std::size_t tasks);

/// The final state that Slurm's messages in a task's log imply, or nothing.
std::string logged_state(const std::string& log);

/// A state that we do not know counts as live, so that nothing is ever submitted twice.
bool is_final_state(const std::string& state);

void cancel_array(const ArrayAddress& array);

}  // namespace duelfield
