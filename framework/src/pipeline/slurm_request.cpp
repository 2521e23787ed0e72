#include "pipeline/slurm_request.hpp"

#include <algorithm>
#include <cmath>

namespace duelfield {
namespace {

/// More tasks than this seldom run at once, and many clusters cap a user's queue not far above.
constexpr double kUsualTasks = 200;
/// Scheduling a task costs seconds, so a shorter one than this is mostly overhead.
constexpr double kShortestTaskSeconds = 60;
/// The share of a task's time that a batch may fill, leaving the rest for starting and writing.
constexpr double kUsableShareOfTask = 0.9;
/// On top of its jobs' limits, so that those are reached before Slurm's, which fails a whole batch.
constexpr double kSpareSeconds = 60;

/// The most that any job needs, or nothing if one of them sets no bound.
template <class Need>
auto greatest(const Plan& plan, std::span<const std::size_t> jobs, const Need& need) {
  auto most = need(plan.jobs[jobs.front()]);
  for (const std::size_t job : jobs) {
    const auto next = need(plan.jobs[job]);
    most = most && next ? std::max(most, next) : std::nullopt;
  }
  return most;
}

}  // namespace

BatchSizes batch_sizes(const Plan& plan, std::span<const std::size_t> jobs,
                       const SlurmSettings& settings, std::optional<double> most_seconds) {
  if (settings.batch) {
    return {*settings.batch, *settings.batch};
  }
  const auto count = static_cast<double>(jobs.size());
  const std::optional<double> longest =
      greatest(plan, jobs, [](const PlannedJob& job) { return job.seconds_at_most; });
  double largest = count;
  if (most_seconds && longest) {
    largest = std::clamp(std::floor(kUsableShareOfTask * *most_seconds / *longest), 1.0, count);
  }
  const double usual = std::max(std::ceil(count / kUsualTasks),
                                std::floor(kShortestTaskSeconds / longest.value_or(INFINITY)));
  return {static_cast<std::size_t>(std::min(usual, largest)), static_cast<std::size_t>(largest)};
}

SlurmSettings task_request(const Plan& plan, std::span<const std::size_t> jobs, std::size_t batch,
                           SlurmSettings settings, std::optional<double> most_seconds) {
  const std::optional<double> seconds =
      greatest(plan, jobs, [](const PlannedJob& job) { return job.limits.wall_seconds; });
  if (!settings.task_seconds && seconds) {
    const double needed =
        static_cast<double>(std::min(batch, jobs.size())) * *seconds + kSpareSeconds;
    settings.task_seconds = std::min(needed, most_seconds.value_or(needed));
  }
  // sbatch refuses --mem beside --mem-per-cpu or --mem-per-gpu.
  if (!settings.memory_bytes && std::ranges::none_of(settings.options, [](auto& option) {
        return option.starts_with("--mem-per-");
      })) {
    settings.memory_bytes =
        greatest(plan, jobs, [](const PlannedJob& job) { return job.limits.memory_bytes; });
  }
  if (!settings.cpus) {
    for (const std::size_t job : jobs) {
      settings.cpus = std::max(settings.cpus, plan.jobs[job].threads);
    }
  }
  return settings;
}

}  // namespace duelfield
