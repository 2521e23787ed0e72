#include "measurement.hpp"

#include <vector>

#include "base/json.hpp"
#include "catalog/catalog.hpp"
#include "system/process.hpp"

namespace duelfield::bench {
namespace {

/// A method keeps its own time limit. It is killed this much later, which allows for starting the
/// process and building an LP.
constexpr double kKillAfterSeconds = 30;
constexpr const char* kPython = "python";

std::string last_line(std::string log) {
  log.erase(log.find_last_not_of('\n') + 1);
  return log.substr(log.rfind('\n') + 1);
}

Measurement measure(const std::vector<std::string>& command, double limit_seconds) {
  ProcessLimits limits;
  limits.wall_seconds = limit_seconds + kKillAfterSeconds;
  const ProcessResult process = run_command(command, limits, single_thread_environment());
  Measurement result = {
      "time_limit", limit_seconds, {{"peak_bytes", static_cast<double>(process.peak_bytes)}}};
  if (process.succeeded()) {
    const Value outcome = parse_json(process.output, "the method's output");
    result.status = outcome["status"].text();
    result.seconds = outcome["seconds"].number();
    for (const std::string& key : outcome.keys()) {
      if (key != "seconds" && outcome[key].is_number()) {
        result.counters[key] = outcome[key].number();
      }
    }
  } else if (process.ending != Ending::kTimeLimit) {
    result.status = ending_text(process) + ": " + last_line(process.log);
    result.seconds = process.wall_seconds;
  }
  return result;
}

}  // namespace

bool can_measure(const std::string& method) {
  return !method.starts_with(kPython) || !std::string_view(DUELFIELD_PYTHON_PACKAGE).empty();
}

Measurement measure_own(const std::string& game, const std::string& method, double limit_seconds) {
  if (method.starts_with(kPython)) {
    return measure({DUELFIELD_PYTHON, "-B", DUELFIELD_PYTHON_METHODS, DUELFIELD_PYTHON_PACKAGE,
                    method, number_text(limit_seconds), program_path().string(), "game", game},
                   limit_seconds);
  }
  return measure({program_path().string(), "worker", game, method, number_text(limit_seconds)},
                 limit_seconds);
}

Measurement measure_lp(const std::string& game, const std::string& method, double limit_seconds,
                       const std::string& highs) {
  return measure({DUELFIELD_PYTHON, "-B", DUELFIELD_BASELINES, "--highs=" + highs, method,
                  number_text(limit_seconds), program_path().string(), "game", game},
                 limit_seconds);
}

}  // namespace duelfield::bench
