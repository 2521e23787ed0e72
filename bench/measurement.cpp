#include "measurement.hpp"

#include <algorithm>
#include <csignal>
#include <memory>
#include <optional>

#include "base/json.hpp"
#include "catalog/catalog.hpp"
#include "stopwatch.hpp"
#include "system/process.hpp"

namespace duelfield::bench {
namespace {

/// A method keeps its own time limit. It is killed this much later, which allows for starting the
/// process and building an LP.
constexpr double kKillAfterSeconds = 15;
/// How much longer than the winner of a race the others may take.
constexpr double kWinningMarginSeconds = 1;

std::unique_ptr<Child> start(const Case& game, const std::string& method, double limit_seconds) {
  const std::string limit = number_text(limit_seconds);
  std::vector<std::string> command = {program_path().string(), "worker", game.name, method, limit};
  if (std::ranges::count(game.linear_programs, method) > 0) {
    command = {DUELFIELD_PYTHON, "-B", DUELFIELD_BASELINES, method, to_json(game.game()), limit};
  }
  ProcessLimits limits;
  limits.wall_seconds = limit_seconds + kKillAfterSeconds;
  return std::make_unique<Child>(command, limits, single_thread_environment());
}

std::string last_line(std::string log) {
  log.erase(log.find_last_not_of('\n') + 1);
  return log.substr(log.rfind('\n') + 1);
}

Measurement timed_out(const ProcessResult& process, double seconds) {
  return {"time_limit", seconds, {{"peak_bytes", static_cast<double>(process.peak_bytes)}}};
}

Measurement measurement_of(const ProcessResult& process, double limit_seconds) {
  Measurement result = timed_out(process, limit_seconds);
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

std::vector<Measurement> race_in_turn(const Case& game, const std::vector<std::string>& methods,
                                      double limit_seconds) {
  std::vector<Measurement> results;
  for (const std::string& method : methods) {
    const Measurement& result = results.emplace_back(measure(game, method, limit_seconds));
    if (result.solved()) {
      limit_seconds = std::min(limit_seconds, result.seconds + kWinningMarginSeconds);
    }
  }
  return results;
}

// The rivals build the same model first, so equal wall times are equal solving times.
std::vector<Measurement> race_side_by_side(const Case& game,
                                           const std::vector<std::string>& methods,
                                           double limit_seconds) {
  std::vector<std::unique_ptr<Child>> children;
  std::vector<Child*> running;
  for (const std::string& method : methods) {
    running.push_back(children.emplace_back(start(game, method, limit_seconds)).get());
  }
  std::vector<Measurement> results(methods.size());
  std::optional<Stopwatch> since_win;
  double losing_seconds = 0;
  while (!running.empty()) {
    Child::wait_for_any(running);
    const bool over = since_win && since_win->seconds() > kWinningMarginSeconds;
    for (std::size_t i = 0; i < methods.size(); ++i) {
      if (!results[i].status.empty()) {
        continue;
      }
      if (const std::optional<ProcessResult> ended = children[i]->poll()) {
        results[i] = measurement_of(*ended, limit_seconds);
      } else if (over) {
        children[i]->send_signal(SIGKILL);
        results[i] = timed_out(children[i]->wait(), losing_seconds);
      } else {
        continue;
      }
      std::erase(running, children[i].get());
      if (results[i].solved() && !since_win) {
        since_win.emplace();
        losing_seconds = results[i].seconds + kWinningMarginSeconds;
      }
    }
  }
  return results;
}

}  // namespace

Measurement measure(const Case& game, const std::string& method, double limit_seconds) {
  return measurement_of(start(game, method, limit_seconds)->wait(), limit_seconds);
}

std::vector<Measurement> race(const Case& game, const std::vector<std::string>& methods,
                              double limit_seconds, bool side_by_side) {
  return side_by_side ? race_side_by_side(game, methods, limit_seconds)
                      : race_in_turn(game, methods, limit_seconds);
}

}  // namespace duelfield::bench
