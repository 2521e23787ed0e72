// The measuring half of `./dev bench`; run.py is its command line.
//
//   duelfield_bench list|run PLAN-AS-JSON [Google Benchmark's flags]
//   duelfield_bench worker CASE METHOD SECONDS
//   duelfield_bench game CASE
#include <benchmark/benchmark.h>

#include <algorithm>
#include <exception>
#include <map>
#include <memory>
#include <string_view>

#include "base/json.hpp"
#include "base/version.hpp"
#include "formats/number.hpp"
#include "kernels.hpp"
#include "schedule.hpp"
#include "system/output.hpp"
#include "worker.hpp"

namespace duelfield::bench {
namespace {

constexpr double kKernelSeconds = 0.1;
constexpr double kSmokeKernelSeconds = 1e-6;
constexpr int kKernelRepetitions = 3;

/// The solves have had their lines by the time that Google Benchmark runs.
class KernelReporter : public benchmark::ConsoleReporter {
 public:
  KernelReporter() : ConsoleReporter(OO_None) {}
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_name.function_name.starts_with("kernel/") && run.aggregate_name == "median") {
        ConsoleReporter::ReportRuns({run});
      }
    }
  }
};

/// How often a solve can be repeated shows only once it has run, and Google Benchmark wants to know
/// beforehand. So the solves run first, and it gets their times as manual ones.
void register_solve(const Series& series) {
  const auto next = std::make_shared<std::size_t>(0);
  const auto report = [=](benchmark::State& state) {
    const Measurement& measured = series.repetitions.at((*next)++);
    while (state.KeepRunning()) {
      state.SetIterationTime(measured.seconds);
    }
    state.SetLabel(measured.status);
    state.counters.insert(measured.counters.begin(), measured.counters.end());
  };
  benchmark::RegisterBenchmark(series.name.c_str(), report)
      ->UseManualTime()
      ->Iterations(1)
      ->Repetitions(static_cast<int>(series.repetitions.size()))
      ->Unit(benchmark::kSecond);
}

Plan plan_of(const Value& given) {
  const std::map<std::string, Suite> suites = {
      {"smoke", Suite::kSmoke}, {"default", Suite::kDefault}, {"large", Suite::kLarge}};
  const auto texts = [&](const char* key) {
    std::vector<std::string> all;
    for (std::size_t i = 0; i < given[key].size(); ++i) {
      all.push_back(given[key][i].text());
    }
    return all;
  };
  Plan plan;
  plan.suite = suites.at(given["suite"].text());
  plan.filter = texts("filter");
  plan.baselines = given["baselines"].boolean();
  if (given["yardstick_seconds"].is_number()) {
    plan.yardstick_seconds = given["yardstick_seconds"].number();
  }
  plan.highs = given["highs"].text();
  plan.highs_solvers = texts("highs_solvers");
  return plan;
}

void list(const Plan& plan) {
  for (const std::string& name : solve_names(plan)) {
    print(name + "\n");
  }
  for (const Kernel& kernel : kernels()) {
    print(plan.wants(kernel.name) ? kernel.name + "\n" : "");
  }
}

void run(const Plan& plan) {
  for (const Series& series : measure_solves(plan)) {
    register_solve(series);
  }
  for (const Kernel& kernel : kernels()) {
    if (plan.wants(kernel.name)) {
      benchmark::RegisterBenchmark(kernel.name.c_str(), kernel.run)
          ->MinTime(plan.suite == Suite::kSmoke ? kSmokeKernelSeconds : kKernelSeconds)
          ->Repetitions(kKernelRepetitions)
          ->Unit(benchmark::kMicrosecond);
    }
  }
  benchmark::AddCustomContext("duelfield", version());
  KernelReporter console;
  benchmark::RunSpecifiedBenchmarks(&console);
}

Value game_of(const std::string& name) {
  const std::vector<Case> cases = cases_of(Suite::kLarge);
  const auto found = std::ranges::find(cases, name, &Case::name);
  if (found == cases.end()) {
    throw InputError(name, "is no case of the benchmark");
  }
  return found->game();
}

void dispatch(const std::vector<std::string>& words) {
  if (words.size() == 4 && words[0] == "worker") {
    print(to_json(timed_solve(game_of(words[1]), words[2], parse_number(words[3]).value())) + "\n");
  } else if (words.size() == 2 && words[0] == "game") {
    print(to_json(game_of(words[1])) + "\n");
  } else if (words.size() == 2 && (words[0] == "list" || words[0] == "run")) {
    (words[0] == "list" ? list : run)(plan_of(parse_json(words[1], "the plan")));
  } else {
    throw InputError("run it through `./dev bench`");
  }
}

}  // namespace
}  // namespace duelfield::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    duelfield::bench::dispatch({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    duelfield::print_diagnostic(std::string("duelfield_bench: ") + error.what() + "\n");
    return 2;
  }
}
