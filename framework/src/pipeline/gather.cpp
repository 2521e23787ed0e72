#include <algorithm>
#include <set>

#include "base/json.hpp"
#include "formats/csv.hpp"
#include "formats/document.hpp"
#include "pipeline/benchmark.hpp"
#include "pipeline/store.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

Value cell(const std::optional<double>& number) { return number ? Value(*number) : Value(); }

/// An apostrophe keeps a spreadsheet from taking 3/4 for a date. csv_line gives -3/4 its own.
Value figure_cell(const Value& figures, const std::string& name) {
  const Value figure = figures.contains(name) ? figures[name] : Value();
  return name == "exact_value" && figure.is_text() && !could_be_formula(figure.text())
             ? Value("'" + figure.text())
             : figure;
}

std::string results_table(const RunFolder& run) {
  Value figures = Value::map();  // As an ordered set of names.
  for (const JobRecord& job : run.jobs) {
    for (const std::string& name : job.outcome.figures.keys()) {
      figures.set(name, name);
    }
  }
  std::vector<Value> row(run.swept_keys.begin(), run.swept_keys.end());
  row.insert(row.end(), {"status", "value", "lower_bound", "upper_bound", "seconds"});
  row.insert(row.end(), figures.begin(), figures.end());
  row.insert(row.end(), {"peak_bytes", "job", "reason"});
  std::string table = csv_line(row);
  for (const JobRecord& job : run.jobs) {
    const Outcome& outcome = job.outcome;
    row = job.key_values;
    row.insert(row.end(), {outcome.status, cell(outcome.value), cell(outcome.lower_bound),
                           cell(outcome.upper_bound), cell(outcome.seconds)});
    for (const std::string& name : figures.keys()) {
      row.push_back(figure_cell(outcome.figures, name));
    }
    // The folder rather than the bare id, which a spreadsheet could take for a number.
    row.insert(row.end(), {cell(outcome.peak_bytes), job_folder("", job.id).string(),
                           outcome.reason.empty() ? Value() : Value(outcome.reason)});
    table += csv_line(row);
  }
  return table;
}

/// Null if no job has benchmarks. A job may date from a sweep that named it otherwise.
Value merged_benchmarks(const RunFolder& run) {
  Value merged;
  Value entries = Value::list();
  std::set<std::string> seen;
  for (const JobRecord& job : run.jobs) {
    if (job.benchmark.empty() || !seen.insert(job.id).second) {
      continue;
    }
    merged = read_json(job.benchmark);
    for (const Value& entry : merged["benchmarks"]) {
      entries.push_back(with_case_renamed(entry, job.name));
    }
  }
  if (!merged.is_null()) {
    merged.set("benchmarks", std::move(entries));
  }
  return merged;
}

}  // namespace

RunFolder gather(const std::filesystem::path& folder) {
  RunFolder run = read_run_folder(folder);
  write_atomically(folder / kTableFile, results_table(run));
  if (const Value benchmarks = merged_benchmarks(run); !benchmarks.is_null()) {
    run.benchmark = folder / kBenchmarkFile;
    write_atomically(run.benchmark, to_indented_json(benchmarks));
  }
  return run;
}

}  // namespace duelfield
