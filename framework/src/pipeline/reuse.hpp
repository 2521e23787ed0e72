// Solves that a run folder holds already, and what they are worth to a job. The plan names the
// jobs that are worth a look, and the job's own process decides.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/job_files.hpp"

namespace duelfield {

struct Plan;
struct Study;

/// From the least to the most.
enum class Reuse { kNone, kStart, kKeep };

struct WantedSolve {
  /// The digest of the game, the builds, and the solver's options but for the time limit. Empty
  /// if no step solves.
  std::string problem;
  std::optional<double> time_limit;
  std::int64_t seed = 0;
};

struct Inheritance {
  Reuse reuse = Reuse::kNone;     ///< What the plan expects.
  std::vector<std::string> jobs;  ///< Ids of other jobs to look at.
  bool follows = false;           ///< One of them has yet to solve, in this run.
};

/// The solve in a job's folder. One of the first release has no `inputs`.
std::optional<StepRecord> read_solve(const std::filesystem::path& job);

/// Of a solve of the same problem, to a job with this time limit. A shorter limit gains nothing
/// from a solve that took longer, since it asks what can be had in that time.
Reuse reuse_of(const StepRecord& solve, std::optional<double> time_limit);

/// Sets the inheritance of each job that must run. Jobs of one sweep share a solve only if they
/// differ in later steps alone, since a sweep of seeds or of limits is there to repeat it.
void find_earlier_solves(Plan& plan, const Study& study, const std::filesystem::path& folder);

}  // namespace duelfield
