// Slurm's own commands. No shell takes part, so paths and names stay text. Each function throws
// InputError if the command is missing or refuses.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "pipeline/study.hpp"

namespace duelfield {

/// The most tasks that one job array may have.
std::size_t maximum_array_size();

/// Submits tasks 0 to `tasks` - 1, each of which runs `script` with `arguments`. Returns the
/// array's job number.
std::string submit_array(const std::string& name, std::size_t tasks, const SlurmSettings& settings,
                         const std::filesystem::path& script,
                         const std::vector<std::string>& arguments);

/// States such as "RUNNING", by array name and task. Slurm forgets a task minutes after it ends.
using TaskStates = std::map<std::pair<std::string, std::string>, std::string>;
TaskStates task_states(const std::vector<std::string>& names);

/// A state that we do not know counts as live, so that nothing is ever submitted twice.
bool is_final_state(const std::string& state);

void cancel_array(const std::string& name);

}  // namespace duelfield
