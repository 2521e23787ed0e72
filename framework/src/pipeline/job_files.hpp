// What a job's folder says of the job.
//
//   STEP.done      the outcome of one step, written by the job's process as the step ends
//   outcome.json   the job's, written last by the process that watched it end
//   lost.json      written by whoever gave up waiting for that; a later outcome.json overrules it
//
// So no file has two writers. A step or a job is finished exactly when its record says so, has the
// inputs that are wanted now, and the files that it lists are intact.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "pipeline/store.hpp"

namespace duelfield {

/// Pending if there is none, if it is damaged, or if `inputs` are given and it has others.
Outcome read_outcome(const std::filesystem::path& job, const std::string& inputs = "");
void write_outcome(const std::filesystem::path& job, const Outcome& outcome, std::string_view log);
void forget_outcome(const std::filesystem::path& job);
bool files_are_intact(const std::filesystem::path& job, const Outcome& outcome);

/// Of a job whose process gave no answer. It has the figures of the steps that ended, but lists no
/// files, so that no summary hands them to a plugin that may have crashed on them.
Outcome sudden_failure(const std::filesystem::path& job, std::string reason);

/// Fails a job that ran elsewhere, and replaces nothing that it wrote or may yet write.
void give_up_job(const std::filesystem::path& job, std::string reason, std::string_view log);

/// Before a job runs again: removes what says that it failed or stopped, and half-written files.
void clear_failed_attempt(const std::filesystem::path& job);

struct StepRecord {
  Outcome outcome;
  std::optional<double> time_limit;  ///< The solver's, in that job.
  std::int64_t seed = 0;
};

/// Nothing if there is none, or if it is damaged.
std::optional<StepRecord> read_step(const std::filesystem::path& job, const std::string& step);
void write_step(const std::filesystem::path& job, const std::string& step,
                const StepRecord& record);
void forget_step(const std::filesystem::path& job, const std::string& step);

/// Adds a step's files and figures to its job's, and for a solve its status and bounds.
void add_step(Outcome& job, const Outcome& step);

/// The `time_limit` of a `solver` section, or of a stored record.
std::optional<double> time_limit_in(const Value& map);

}  // namespace duelfield
