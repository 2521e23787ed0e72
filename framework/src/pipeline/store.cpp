#include "pipeline/store.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <cstring>

#include "base/json.hpp"
#include "formats/document.hpp"
#include "pipeline/digest.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace fs = std::filesystem;
namespace {

constexpr const char* kOutcomeFile = "outcome.json";

constexpr std::pair<const char*, std::optional<double> Outcome::*> kOutcomeNumbers[] = {
    {"value", &Outcome::value},
    {"lower_bound", &Outcome::lower_bound},
    {"upper_bound", &Outcome::upper_bound},
    {"seconds", &Outcome::seconds},
    {"peak_bytes", &Outcome::peak_bytes}};

void refuse_newer(const Value& document, const fs::path& file) {
  const Value* format = document.find("format");
  if (format != nullptr && format->is_number() && format->number() > kRunFormat) {
    throw InputError(file.string(),
                     fmt::format("has format {}, from a newer Duelfield; this one reads format {}",
                                 format->text(), kRunFormat));
  }
}

}  // namespace

Value read_stored(const fs::path& file) {
  Value document = read_json(file);
  refuse_newer(document, file);
  return document;
}

Manifest parse_manifest(const Value& document) {
  if (document["format"] != Value(kRunFormat)) {
    throw InputError("format", "is unknown: " + document["format"].brief());
  }
  Manifest manifest{document["name"].text(),
                    document["command"].text(),
                    document["program"].text(),
                    Value::map(),
                    sweep_from_labels(document["sweep"]),
                    {}};
  for (const std::string& key : document["provenance"].keys()) {
    manifest.provenance.append(key, document["provenance"][key].text());
  }
  for (const Value& job : document["jobs"]) {
    manifest.jobs.push_back({job[0].text(), job[1].text(), job[2].text()});
    if (!is_digest(manifest.jobs.back().id)) {  // It becomes part of a path.
      throw InputError("jobs", job[0].brief() + " is no job's id");
    }
  }
  if (manifest.jobs.size() != manifest.sweep.size()) {
    throw InputError("jobs", "do not match the sweep");
  }
  return manifest;
}

Manifest read_manifest(const fs::path& folder) {
  const fs::path file = folder / kManifestFile;
  const Value document = read_stored(file);
  try {
    return parse_manifest(document);
  } catch (const InputError& error) {
    throw InputError(file.string(), std::string("is not a run's manifest: ") + error.what());
  }
}

void write_manifest(const fs::path& folder, const Manifest& manifest) {
  Value jobs = Value::list();
  for (const JobIdentity& job : manifest.jobs) {
    jobs.push_back(Value::list({job.id, job.config, job.plugin}));
  }
  write_atomically(folder / kManifestFile,
                   to_indented_json(Value::map({{"format", kRunFormat},
                                                {"name", manifest.name},
                                                {"command", manifest.command},
                                                {"program", manifest.program},
                                                {"provenance", manifest.provenance},
                                                {"sweep", sweep_labels(manifest.sweep)},
                                                {"jobs", jobs}})));
}

fs::path job_folder(const fs::path& folder, const std::string& id) { return folder / "jobs" / id; }

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    throw OutputError(folder.string(), "cannot make this folder: " + error.message());
  }
}

Outcome failure(std::string reason) {
  Outcome outcome;
  outcome.status = kJobFailed;
  outcome.reason = std::move(reason);
  return outcome;
}

Value outcome_document(const Outcome& outcome) {
  Value document =
      Value::map({{"format", kRunFormat}, {"status", outcome.status}, {"reason", outcome.reason}});
  for (const auto& [key, member] : kOutcomeNumbers) {
    if (const std::optional<double>& number = outcome.*member) {
      document.append(key, *number);
    }
  }
  document.append("figures", outcome.figures);
  document.append("files", outcome.files);
  return document;
}

Outcome parse_outcome(const Value& document) {
  Outcome outcome;
  outcome.status = document["status"].text();
  outcome.reason = document["reason"].text();
  for (const auto& [key, member] : kOutcomeNumbers) {
    if (const Value* number = document.find(key); number != nullptr && !number->is_null()) {
      outcome.*member = number->number();
    }
  }
  outcome.figures = document["figures"];
  outcome.files = document["files"];
  if (!outcome.figures.is_map() || !outcome.files.is_map()) {
    throw InputError("expected maps of figures and of files");
  }
  return outcome;
}

Outcome read_outcome(const fs::path& job) {
  const fs::path file = job / kOutcomeFile;
  Outcome outcome;
  Value document;
  try {
    if (fs::exists(file)) {
      document = read_json(file);
      outcome = parse_outcome(document);
    } else {
      outcome.reason = fs::exists(job) ? "has not finished" : "has not started";
    }
  } catch (const InputError&) {
    outcome.reason = "its record is damaged";
  }
  refuse_newer(document, file);
  return outcome;
}

void write_outcome(const fs::path& job, const Outcome& outcome, std::string_view log) {
  if (!log.empty()) {
    write_atomically(job / kLogFile, log);
  }
  write_atomically(job / kOutcomeFile, to_indented_json(outcome_document(outcome)),
                   Durability::kChecked);
}

bool files_are_intact(const fs::path& job, const Outcome& outcome) {
  for (const std::string& name : outcome.files.keys()) {
    if (!fs::is_regular_file(job / name) || Value(file_digest(job / name)) != outcome.files[name]) {
      return false;
    }
  }
  return true;
}

void require_usable_folder(const fs::path& folder) {
  if (fs::exists(folder) && !fs::is_directory(folder)) {
    throw InputError(folder.string(), "is not a folder");
  }
  if (is_run_folder(folder)) {
    return;
  }
  for (const char* name : {kTableFile, kReportFile, kBenchmarkFile}) {
    if (fs::exists(folder / name)) {
      throw InputError(
          folder.string(),
          fmt::format("holds a {} that no run wrote; move it, or choose another --out", name));
    }
  }
}

Descriptor lock_folder(const fs::path& folder) {
  make_folder(folder);
  // Unlike flock, this kind of lock is not inherited by children, and so ends with the process.
  Descriptor file(::open((folder / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  struct flock whole {};
  whole.l_type = F_WRLCK;
  if (file.is_open() && ::fcntl(file.number(), F_SETLK, &whole) == 0) {
    return file;
  }
  if (file.is_open() && (errno == EAGAIN || errno == EACCES)) {
    throw InputError(folder.string(),
                     "another run is using this folder; wait, or choose another --out");
  }
  throw OutputError(folder.string(),
                    std::string("cannot lock this folder: ") + std::strerror(errno));
}

}  // namespace duelfield
