#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "cli/command.hpp"
#include "cli/interrupt.hpp"
#include "cli/run_progress.hpp"
#include "pipeline/run.hpp"
#include "pipeline/slurm.hpp"
#include "report/report.hpp"
#include "report/run_summary.hpp"
#include "report/text_layout.hpp"
#include "system/machine.hpp"
#include "system/output.hpp"
#include "system/shell.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

/// Each running job takes three descriptors, of the 1,024 that a process usually gets.
constexpr std::int64_t kMostProcesses = 320;

std::string reproducing_command(const Arguments& arguments) {
  std::string command = "duelfield run " + shell_word(arguments.text("CONFIG"));
  for (const std::string& assignment : arguments.all("key=value")) {
    command += " " + shell_word(assignment);
  }
  for (const char* option : {"out", "jobs", "executor", "plugin-path"}) {
    for (const std::string& value : arguments.all(option)) {
      command += fmt::format(" --{} {}", option, shell_word(value));
    }
  }
  return command;
}

Executor read_executor(const Arguments& arguments) {
  const std::string name = arguments.find("executor").value_or("local");
  if (name != "local" && name != "slurm") {
    throw InputError("--executor", unknown_name("executor", name, {"local", "slurm"}));
  }
  if (arguments.has("detach") && name != "slurm") {
    throw InputError("--detach", "needs --executor slurm");
  }
  if (arguments.has("gather") && (arguments.has("detach") || arguments.has("dry-run"))) {
    throw InputError("--gather", "goes with neither --detach nor --dry-run");
  }
  if (name == "local") {
    return Executor::kLocal;
  }
  return arguments.has("detach") ? Executor::kSlurmDetached : Executor::kSlurm;
}

RunRequest read_request(const Arguments& arguments, const Study& study) {
  RunRequest request{arguments.find("out").value_or(fs::path("runs") / study.name),
                     reproducing_command(arguments),
                     read_executor(arguments),
                     {}};
  if (request.folder.empty()) {
    throw InputError("--out", "needs the name of a folder");
  }
  // Jobs that run side by side would disturb each other's timings.
  const std::int64_t usual = study.has_step("benchmark") ? 1 : usable_cores();
  request.execution.processes = static_cast<std::size_t>(
      arguments.integer("jobs", 1, kMostProcesses).value_or(std::min(usual, kMostProcesses)));
  request.execution.fail_fast = arguments.has("fail-fast");
  for (const std::string& folder : arguments.all("plugin-path")) {
    request.execution.plugin_path.push_back(fs::absolute(folder).string());
  }
  return request;
}

void note_unused_sections(const Study& study, Observer& observer) {
  const Value first_job = study.job_config(0).document;
  for (const char* step : {"evaluate", "sample", "benchmark"}) {
    if (first_job.contains(step) && !study.has_step(step)) {
      observer.note(
          fmt::format("note: `{}` is not among the steps, so its section is unused", step));
    }
  }
}

ExitCode exit_code_for(const RunFolder& run, bool detached) {
  bool stopped_short = false;
  for (const JobRecord& job : run.jobs) {
    const std::string& status = job.outcome.status;
    if (status == kJobFailed) {
      return ExitCode::kCheckFailed;
    }
    stopped_short = stopped_short || (status != name_of(Status::kOptimal) && status != kJobDone);
  }
  return stopped_short && !detached ? ExitCode::kUnsolved : ExitCode::kDone;
}

/// Writes the table and the report, and says how the run stands.
ExitCode conclude(const Study& study, const RunRequest& request, const Catalog& catalog) {
  const bool detached = request.executor == Executor::kSlurmDetached;
  const RunFolder run = gather(request.folder);
  std::vector<std::string> written = {(request.folder / kTableFile).string()};
  if (run.jobs.size() == 1 && !run.jobs.front().result.empty()) {
    written.insert(written.begin(), run.jobs.front().result.string());
  }
  print(detached ? "" : run_summary(run, catalog));
  if (study.has_step("report") && !interrupted()) {
    write_run_report(request.folder, catalog, request.folder / kReportFile);
    written.push_back((request.folder / kReportFile).string());
  }
  print(printable("Wrote " + joined(written)) + "\n");
  if (!std::ranges::all_of(run.jobs,
                           [](const JobRecord& job) { return job.outcome.is_finished(); })) {
    print(
        request.executor == Executor::kLocal
            ? "Repeat the command to run the jobs that have not finished.\n"
            : "Submitted tasks carry on. Repeat the command to resume, or add --gather to collect "
              "what has finished.\n");
  }
  return interrupted() ? ExitCode::kInterrupted : exit_code_for(run, detached);
}

ExitCode run(const Arguments& arguments) {
  const Study study = read_study(load_config(arguments.text("CONFIG")), arguments.all("key=value"));
  const RunRequest request = read_request(arguments, study);
  const Catalog catalog = open_catalog(arguments);
  require_usable_folder(request.folder);
  if (arguments.has("gather")) {
    if (!is_run_folder(request.folder)) {
      throw InputError(request.folder.string(), "holds no run to gather");
    }
    const Descriptor lock = lock_folder(request.folder);
    settle_slurm_tasks(request.folder);
    return conclude(study, request, catalog);
  }

  RunProgress progress(study, arguments.has("quiet"));
  Plan plan = check_jobs(study, catalog);
  note_unused_sections(study, progress);
  if (arguments.has("dry-run")) {
    preview_run(study, plan, request.folder);
    print(plan_summary(study, plan));
    return ExitCode::kDone;
  }
  const Descriptor lock = lock_folder(request.folder);
  catch_interrupts();
  execute_run(study, plan, request, progress);
  return conclude(study, request, catalog);
}

}  // namespace

Command run_pipeline_command() {
  return {
      "run",
      "Run a pipeline",
      "Runs the config's steps for every job of its sweep, each job in a process of its own, and "
      "gathers results.csv and report.html. Repeat the command to resume: only the jobs that are "
      "new, changed, failed or unfinished run again. For a single game it prints the summary.",
      {{"CONFIG", "A YAML file with a `game`, and perhaps a `sweep` and `steps`."},
       {"key=value", "Overrides a key of the config, or narrows a swept key to one value.",
        Positional::Count::kAny}},
      {{"out", "DIR", "The run folder. By default runs/NAME, after the config's name."},
       {"jobs", "N", "Jobs at a time. By default one for each core, or 1 with a benchmark step.",
        'j'},
       {"dry-run", "", "List the jobs, which of them would run and why, and write nothing."},
       {"fail-fast", "", "Stop at the first job that fails."},
       {"executor", "local|slurm", "Where the jobs run. By default on this machine."},
       {"detach", "", "Submit to Slurm, and do not wait."},
       {"gather", "", "Start nothing; write the table and the report from what has finished."}},
      run};
}

}  // namespace duelfield
