#include "pipeline/reuse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/document.hpp"
#include "pipeline/digest.hpp"
#include "pipeline/plan.hpp"
#include "pipeline/steps.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

Reuse intact_reuse(const fs::path& job, const std::optional<StepRecord>& solve,
                   const WantedSolve& wanted) {
  const Reuse reuse = solve ? reuse_of(*solve, wanted.time_limit) : Reuse::kNone;
  return reuse != Reuse::kNone && files_are_intact(job, solve->outcome) ? reuse : Reuse::kNone;
}

/// The solves of jobs that have left the sweep.
class FormerSolves {
 public:
  FormerSolves(const Plan& plan, const Study& study, const fs::path& folder)
      : folder_(folder), by_seed_(study.sweeps("seed")) {
    std::set<std::string> ids = files_in(job_folder(folder, ""));
    for (const PlannedJob& job : plan.jobs) {
      ids.erase(job.identity.id);
    }
    for (const std::string& id : ids) {
      const fs::path job = job_folder(folder, id);
      if (const auto solve = is_digest(id) ? read_solve(job) : std::nullopt) {
        // The first release left no digest of the problem, so its jobs are found by name.
        const std::string& problem = solve->outcome.inputs;
        const std::string label =
            problem.empty() ? read_json(job / kJobFile)["name"].text() : problem;
        solves_[key(label, solve->seed)].emplace_back(id, *solve);
      }
    }
  }

  void offer_to(PlannedJob& job, const std::string& name) const {
    for (const std::string& label : {job.solve.problem, name}) {
      const auto found = solves_.find(key(label, job.solve.seed));
      if (found == solves_.end()) {
        continue;
      }
      for (const auto& [id, solve] : found->second) {
        const Reuse reuse = intact_reuse(job_folder(folder_, id), solve, job.solve);
        if (reuse != Reuse::kNone) {
          job.inheritance.jobs.push_back(id);
        }
        // Whether a job of that name had the same game is known only once it has been read.
        if (label == job.solve.problem) {
          job.inheritance.reuse = std::max(job.inheritance.reuse, reuse);
        }
        if (job.inheritance.reuse == Reuse::kKeep) {
          return;
        }
      }
    }
  }

 private:
  std::string key(const std::string& label, std::int64_t seed) const {
    return by_seed_ ? fmt::format("{} {}", label, seed) : label;
  }

  fs::path folder_;
  bool by_seed_;
  std::map<std::string, std::vector<std::pair<std::string, StepRecord>>> solves_;
};

bool has_solve(const PlannedJob& job) {
  return !job.must_run || job.inheritance.reuse == Reuse::kKeep;
}

void share_within_sweep(Plan& plan) {
  std::map<std::string, std::vector<PlannedJob*>> groups;
  std::set<std::string> ids;
  for (PlannedJob& job : plan.jobs) {
    if (!job.solve.problem.empty() && ids.insert(job.identity.id).second) {
      groups[fmt::format("{} {} {} {} {}", job.solve.problem, job.solve.seed,
                         job.solve.time_limit.value_or(-1), job.limits.wall_seconds.value_or(-1),
                         job.limits.memory_bytes.value_or(0))]
          .push_back(&job);
    }
  }
  for (const auto& [key, group] : groups) {
    const auto solved = std::ranges::find_if(group, [](auto* job) { return has_solve(*job); });
    const PlannedJob* leader = solved != group.end() ? *solved : group.front();
    for (PlannedJob* job : group) {
      if (job != leader && !has_solve(*job)) {
        job->inheritance.jobs.push_back(leader->identity.id);
        job->inheritance.reuse = Reuse::kKeep;
        job->inheritance.follows = leader->must_run;
      }
    }
  }
}

}  // namespace

std::optional<StepRecord> read_solve(const fs::path& job) {
  if (std::optional<StepRecord> record = read_step(job, kSolveStep)) {
    return record;
  }
  if (!files_in(job).contains(kResultFile)) {
    return std::nullopt;
  }
  Outcome outcome = read_outcome(job);
  if (!outcome.inputs.empty() || !outcome.value || !outcome.files.contains(kResultFile)) {
    return std::nullopt;
  }
  outcome.figures = Value::map();
  outcome.files = Value::map({{kResultFile, outcome.files[kResultFile]}});
  try {
    const Value config = read_json(job / kJobFile)["config"];
    return StepRecord{outcome, time_limit_in(config["solver"]), config["seed"].integer()};
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Reuse reuse_of(const StepRecord& solve, std::optional<double> time_limit) {
  const Outcome& outcome = solve.outcome;
  const double allowed = time_limit.value_or(INFINITY);
  const double allowed_then = solve.time_limit.value_or(INFINITY);
  if (outcome.status == name_of(Status::kOptimal) || outcome.status == name_of(Status::kStalled)) {
    return allowed >= std::min(allowed_then, outcome.seconds.value_or(INFINITY)) ? Reuse::kKeep
                                                                                 : Reuse::kNone;
  }
  if (allowed == allowed_then && outcome.is_finished()) {
    return Reuse::kKeep;
  }
  return allowed >= allowed_then ? Reuse::kStart : Reuse::kNone;
}

void find_earlier_solves(Plan& plan, const Study& study, const fs::path& folder) {
  std::optional<FormerSolves> former;
  for (std::size_t index = 0; index < plan.jobs.size(); ++index) {
    PlannedJob& job = plan.jobs[index];
    job.inheritance = {};
    if (!job.must_run || job.solve.problem.empty()) {
      continue;
    }
    const fs::path own = job_folder(folder, job.identity.id);
    job.inheritance.reuse = intact_reuse(own, read_step(own, kSolveStep), job.solve);
    if (!has_solve(job)) {
      (former ? *former : former.emplace(plan, study, folder)).offer_to(job, study.job_name(index));
    }
  }
  share_within_sweep(plan);
}

}  // namespace duelfield
