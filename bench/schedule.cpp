#include "schedule.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <duelfield/builders.hpp>

#include "stopwatch.hpp"
#include "system/output.hpp"

namespace duelfield::bench {
namespace {

/// With the kernels, the pipeline and the report, the default run then stays under ten minutes.
constexpr double kDefaultBudgetSeconds = 510;
/// Double oracle has no target and would use up most limits, so the default run gives it little.
constexpr double kMinorLimitSeconds = 3;
constexpr double kLargeMinorLimitSeconds = 30;
constexpr double kLargeLimitSeconds = 600;

/// A solve is repeated until it has taken this long, process starts included.
constexpr double kRepeatForSeconds = 1;
constexpr std::size_t kMostRepetitions = 9;
/// So that even a slow solve by `auto` has a spread.
constexpr std::size_t kFewestRepetitionsOfAuto = 3;

/// One method on a case, or several rivals.
struct Step {
  Case game;
  std::vector<std::string> methods;
  double limit_seconds = 0;
  std::size_t fewest_repetitions = 1;

  std::string name(std::size_t method) const { return game.name + "/" + methods[method]; }
};

/// What the targets need comes first, so that a slow machine loses only the rest.
std::vector<Step> steps_of(Suite suite, const NameFilter& wanted) {
  const bool large = suite == Suite::kLarge;
  std::vector<Step> steps;
  std::vector<Step> minor_steps;
  for (const Case& game : cases_of(suite)) {
    const double limit = large ? kLargeLimitSeconds : game.limit_seconds;
    steps.push_back({game, {"auto"}, limit, kFewestRepetitionsOfAuto});
    steps.push_back({game, {"auto_1_thread"}, limit, large ? kFewestRepetitionsOfAuto : 1});
    steps.push_back({game, game.linear_programs, limit});
    for (const std::string& method : game.other_baselines) {
      minor_steps.push_back({game, {method}, large ? kLargeMinorLimitSeconds : kMinorLimitSeconds});
    }
  }
  steps.insert(steps.end(), minor_steps.begin(), minor_steps.end());
  for (Step& step : steps) {
    std::erase_if(step.methods,
                  [&](const std::string& each) { return !wanted(step.game.name + "/" + each); });
  }
  std::erase_if(steps, [](const Step& step) { return step.methods.empty(); });
  return steps;
}

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// `seconds_left` is asked before each repetition. Once it runs out, a first one is `not_run`.
std::vector<Series> run(const Step& step, Suite suite,
                        const std::function<double()>& seconds_left) {
  std::vector<Series> all;
  for (std::size_t i = 0; i < step.methods.size(); ++i) {
    all.push_back({step.name(i), {}});
  }
  const bool side_by_side =
      step.game.slow_rivals && suite != Suite::kLarge && usable_cores() >= step.methods.size();
  const std::size_t most = suite == Suite::kSmoke ? 2 : kMostRepetitions;
  const Stopwatch clock;
  for (std::size_t done = 1;; ++done) {
    const double limit = std::min(step.limit_seconds, seconds_left());
    const std::vector<Measurement> results =
        limit > 0 ? race(step.game, step.methods, limit, side_by_side)
                  : std::vector<Measurement>(all.size(), {"not_run"});
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i].repetitions.push_back(results[i]);
    }
    const bool enough = done >= step.fewest_repetitions && clock.seconds() >= kRepeatForSeconds;
    if (enough || done == most || seconds_left() < step.limit_seconds ||
        std::ranges::none_of(results, &Measurement::solved)) {
      return all;
    }
  }
}

void show(const Series& series) {
  const auto [fastest, slowest] =
      std::ranges::minmax(series.repetitions, {}, &Measurement::seconds);
  print(fmt::format("{:<50} {:>9.4f} to {:>9.4f} s in {}  {}\n", series.name, fastest.seconds,
                    slowest.seconds, series.repetitions.size(), slowest.status));
}

}  // namespace

std::vector<std::string> solve_names(Suite suite, const NameFilter& wanted) {
  std::vector<std::string> names;
  for (const Step& step : steps_of(suite, wanted)) {
    for (std::size_t i = 0; i < step.methods.size(); ++i) {
      names.push_back(step.name(i));
    }
  }
  return names;
}

std::vector<Series> measure_solves(Suite suite, const NameFilter& wanted) {
  const double budget = suite == Suite::kLarge ? kInfinity : kDefaultBudgetSeconds;
  const Stopwatch clock;
  std::vector<Series> all;
  for (const Step& step : steps_of(suite, wanted)) {
    for (const Series& series : run(step, suite, [&] { return budget - clock.seconds(); })) {
      show(series);
      all.push_back(series);
    }
  }
  return all;
}

}  // namespace duelfield::bench
