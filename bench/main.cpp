// The measuring half of `./dev bench`; run.py is its command line.
//
//   duelfield_bench list|run smoke|default|large FILTER [Google Benchmark's flags]
//   duelfield_bench worker CASE METHOD SECONDS
#include <benchmark/benchmark.h>

#include <algorithm>
#include <exception>
#include <map>
#include <memory>
#include <sstream>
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

/// Passes the names that contain any of the texts between bars.
NameFilter filter_of(const std::string& texts) {
  return [texts](const std::string& name) {
    std::istringstream rest(texts);
    for (std::string text; std::getline(rest, text, '|');) {
      if (name.find(text) != std::string::npos) {
        return true;
      }
    }
    return texts.empty();
  };
}

void list(Suite suite, const NameFilter& wanted) {
  for (const std::string& name : solve_names(suite, wanted)) {
    print(name + "\n");
  }
  for (const Kernel& kernel : kernels()) {
    print(wanted(kernel.name) ? kernel.name + "\n" : "");
  }
}

void run(Suite suite, const NameFilter& wanted) {
  for (const Series& series : measure_solves(suite, wanted)) {
    register_solve(series);
  }
  for (const Kernel& kernel : kernels()) {
    if (wanted(kernel.name)) {
      benchmark::RegisterBenchmark(kernel.name.c_str(), kernel.run)
          ->MinTime(suite == Suite::kSmoke ? kSmokeKernelSeconds : kKernelSeconds)
          ->Repetitions(kKernelRepetitions)
          ->Unit(benchmark::kMicrosecond);
    }
  }
  benchmark::AddCustomContext("duelfield", version());
  KernelReporter console;
  benchmark::RunSpecifiedBenchmarks(&console);
}

void work(const std::string& name, const std::string& method, double limit_seconds) {
  const std::vector<Case> cases = cases_of(Suite::kLarge);
  const auto found = std::ranges::find(cases, name, &Case::name);
  if (found == cases.end()) {
    throw InputError(name, "is no case of the benchmark");
  }
  print(to_json(timed_solve(found->game(), method, limit_seconds)) + "\n");
}

void dispatch(const std::vector<std::string>& words) {
  const std::map<std::string, Suite> suites = {
      {"smoke", Suite::kSmoke}, {"default", Suite::kDefault}, {"large", Suite::kLarge}};
  if (words.size() == 4 && words[0] == "worker") {
    work(words[1], words[2], parse_number(words[3]).value());
  } else if (words.size() == 3 && (words[0] == "list" || words[0] == "run") &&
             suites.contains(words[1])) {
    (words[0] == "list" ? list : run)(suites.at(words[1]), filter_of(words[2]));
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
