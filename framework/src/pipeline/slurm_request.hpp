// How jobs are shared out over Slurm's tasks, and what each task asks for.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "pipeline/plan.hpp"

namespace duelfield {

struct BatchSizes {
  std::size_t usual = 1;
  std::size_t largest = 1;  ///< That fits in a task's time, and that the config allows.
};

/// `most_seconds` is the longest that a task may be.
BatchSizes batch_sizes(const Plan& plan, std::span<const std::size_t> jobs,
                       const SlurmSettings& settings, std::optional<double> most_seconds);

/// The settings for an array of these jobs. What they leave open comes from the limits and the
/// threads of the most demanding job.
SlurmSettings task_request(const Plan& plan, std::span<const std::size_t> jobs, std::size_t batch,
                           SlurmSettings settings, std::optional<double> most_seconds);

}  // namespace duelfield
