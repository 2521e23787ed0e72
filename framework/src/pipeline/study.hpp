// A config as `run` reads it: the steps, the sweep, and each job's own config.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "documents/config.hpp"
#include "pipeline/sweep.hpp"
#include "system/process.hpp"

namespace duelfield {

/// Whatever is empty is left to the cluster's defaults.
struct SlurmSettings {
  std::string partition;
  std::string account;
  std::optional<double> task_seconds;
  std::optional<std::size_t> memory_bytes;
  std::optional<std::size_t> batch;  ///< Jobs in each array task.
};

struct Study {
  std::string name;
  Config config;
  Sweep sweep;
  std::vector<std::string> steps;  ///< In the order in which they run, with any implied solve.
  SlurmSettings slurm;
  /// Overrides of something inside a swept value, which must be applied after it.
  std::vector<std::string> late_overrides;

  bool has_step(std::string_view step) const;
  /// Whether that key, or one inside it, is swept.
  bool sweeps(std::string_view outer) const;
  std::string job_name(std::size_t job) const;
  /// Throws InputError, located, if a swept key leads nowhere.
  Config job_config(std::size_t job) const;
};

/// An override of a swept key narrows the sweep to that value. Throws InputError, located.
Study read_study(Config config, const std::vector<std::string>& overrides);

/// Reads the `limits` of a config or of a job's description. Throws InputError.
ProcessLimits read_limits(const Value& document);

}  // namespace duelfield
