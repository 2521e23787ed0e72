#include "pipeline/local.hpp"

#include <algorithm>
#include <csignal>
#include <list>

#include "base/json.hpp"
#include "catalog/catalog.hpp"
#include "pipeline/job_files.hpp"
#include "system/machine.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

using Clock = std::chrono::steady_clock;

/// A solve stops within about a second of Ctrl-C. Whatever has not by now is hung in its plugin.
constexpr std::chrono::seconds kGrace{3};

struct RunningJob {
  RunningJob(std::size_t job, const LocalJob& prepared, const std::vector<std::string>& command)
      : number(job),
        folder(prepared.folder),
        child(command, prepared.limits, single_thread_environment()) {}

  std::size_t number;
  std::filesystem::path folder;
  Child child;
  std::size_t log_shown = 0;
};

Outcome outcome_of(const ProcessResult& process, const std::filesystem::path& job) {
  Outcome outcome;
  // A plugin that calls exit(0) leaves no answer.
  if (process.succeeded() && process.output.ends_with('\n')) {
    const Value answer = parse_json(process.output, "a job's answer");
    if (const Value* message = answer.find(kCannotWrite)) {
      throw OutputError(message->text());
    }
    outcome = parse_outcome(answer);
  } else {
    outcome = sudden_failure(job, "the job " + ending_text(process));
    outcome.peak_bytes = static_cast<double>(process.peak_bytes);
  }
  outcome.seconds = outcome.seconds.value_or(process.wall_seconds);
  return outcome;
}

class Pool {
 public:
  Pool(const Execution& execution, std::size_t processes, Observer& observer)
      : execution_(execution),
        threads_(std::max<std::size_t>(1, static_cast<std::size_t>(usable_cores()) / processes)),
        observer_(observer) {}

  std::size_t size() const { return running_.size(); }
  bool has_failure() const { return has_failure_; }

  void start(std::size_t job, const LocalJob& prepared) {
    running_.emplace_back(job, prepared,
                          execution_.own_command({kJobCommand, absolute(prepared.folder).string(),
                                                  std::to_string(threads_)}));
  }

  /// Waits a moment, and records the jobs that have ended.
  void advance() {
    std::vector<Child*> children;
    for (RunningJob& job : running_) {
      children.push_back(&job.child);
    }
    Child::wait_for_any(children);
    running_.remove_if([&](RunningJob& job) { return has_ended(job); });
  }

  void interrupt() {
    interrupted_ = true;
    for (const RunningJob& job : running_) {
      job.child.send_signal(SIGINT);
    }
    for (const auto deadline = Clock::now() + kGrace; size() > 0 && Clock::now() < deadline;) {
      advance();
    }
  }

 private:
  bool has_ended(RunningJob& job) {
    const std::optional<ProcessResult> process = job.child.poll();
    const std::string& log = process ? process->log : job.child.log();
    if (log.size() > job.log_shown) {
      observer_.job_printed(std::string_view(log).substr(std::exchange(job.log_shown, log.size())));
    }
    if (!process || (!process->succeeded() && (interrupted_ || observer_.wants_stop()))) {
      return process
          .has_value();  // Dying of the signal that stops the run is no failure of the job.
    }
    const Outcome outcome = outcome_of(*process, job.folder);
    const bool is_silent = outcome.status == kJobFailed && log.find(outcome.reason) == log.npos;
    write_outcome(job.folder, outcome, is_silent ? log + outcome.reason + "\n" : log);
    has_failure_ = has_failure_ || outcome.status == kJobFailed;
    observer_.job_ended(job.number, outcome);
    return true;
  }

  const Execution& execution_;
  std::size_t threads_;
  Observer& observer_;
  std::list<RunningJob> running_;
  bool has_failure_ = false;
  bool interrupted_ = false;
};

}  // namespace

std::vector<std::string> Execution::own_command(const std::vector<std::string>& words) const {
  std::vector<std::string> command =
      program.empty() ? std::vector{program_path().string()} : program;
  command.insert(command.end(), words.begin(), words.end());
  for (const std::string& folder : plugin_path) {
    command.insert(command.end(), {"--plugin-path", folder});
  }
  return command;
}

bool run_locally(const std::vector<std::size_t>& jobs,
                 const std::function<LocalJob(std::size_t job)>& prepare,
                 const Execution& execution, Observer& observer) {
  if (jobs.empty()) {
    return true;
  }
  const std::size_t processes = std::min(execution.processes, jobs.size());
  Pool pool(execution, processes, observer);
  auto next = jobs.begin();
  while ((next != jobs.end() || pool.size() > 0) && !(execution.fail_fast && pool.has_failure())) {
    if (observer.wants_stop()) {
      pool.interrupt();
      return false;
    }
    for (; next != jobs.end() && pool.size() < processes; ++next) {
      pool.start(*next, prepare(*next));
    }
    pool.advance();
  }
  return !(execution.fail_fast && pool.has_failure());
}

}  // namespace duelfield
