#include "pipeline/run_folder.hpp"

#include "pipeline/job_files.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

fs::path if_present(const fs::path& file) { return fs::is_regular_file(file) ? file : fs::path(); }

}  // namespace

bool is_run_folder(const fs::path& path) {
  std::error_code unreadable;
  return fs::is_regular_file(path / kManifestFile, unreadable);
}

RunFolder read_run_folder(const fs::path& path) {
  if (!is_run_folder(path)) {
    throw InputError(path.string(), std::string("is not a run folder: it has no ") + kManifestFile);
  }
  const Manifest manifest = read_manifest(path);
  RunFolder run{
      path, manifest.name, manifest.command, manifest.provenance, manifest.sweep.keys(), {}, {}};
  run.heading = manifest.heading;
  for (std::size_t index = 0; index < manifest.jobs.size(); ++index) {
    const fs::path folder = job_folder(path, manifest.jobs[index].id);
    const bool has_log = files_in(folder).contains(kLogFile);
    JobRecord job{manifest.jobs[index].id,
                  manifest.job_name(index),
                  manifest.sweep.labels(index),
                  read_outcome(folder, manifest.jobs[index].inputs),
                  {},
                  has_log ? folder / kLogFile : fs::path(),
                  {}};
    if (job.outcome.files.contains(kResultFile)) {
      job.result = if_present(folder / kResultFile);
    }
    if (job.outcome.files.contains(kBenchmarkFile)) {
      job.benchmark = if_present(folder / kBenchmarkFile);
      run.benchmark = if_present(path / kBenchmarkFile);
    }
    run.jobs.push_back(std::move(job));
  }
  return run;
}

}  // namespace duelfield
