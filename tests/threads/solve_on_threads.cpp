// Solves games on several threads at once, each with two threads of its own, for TSan to watch.
// The argument is the Blotto plugin's library.
#include <dlfcn.h>

#include <cmath>
#include <cstdio>
#include <duelfield/solver.hpp>
#include <future>
#include <vector>

namespace duelfield {
namespace {

Value blotto(int first, int second, const std::vector<int>& weights) {
  return Value::map({{"troops", Value::list({first, second})}, {"weights", weights}});
}

bool finds_the_value(const df_plugin& plugin, Method method, const Value& game, double value) {
  Options options;
  options.method = method;
  options.on_progress = [](const Progress&) { return true; };
  const Result result = solve(plugin, game, options);
  std::printf("%s: %s, %.9g for %.9g\n", name_of(method), name_of(result.status), result.value,
              value);
  return result.status == Status::kOptimal && std::abs(result.value - value) < 1e-6;
}

bool can_be_cancelled(const df_plugin& plugin) {
  Options options;
  options.on_progress = [](const Progress& progress) { return progress.rounds < 2; };
  const Status status = solve(plugin, blotto(200, 180, {20, 1, 2, 3, 4}), options).status;
  std::printf("cancelled: %s\n", name_of(status));
  return status == Status::kInterrupted;
}

/// Large enough for the factorisation and the interior point method to use both threads.
bool agrees_with_one_thread(const df_plugin& plugin) {
  const Value game = blotto(3000, 2500, {9, 3, 11, 6, 15, 9, 7, 3, 4, 12, 16, 5});
  Options options;
  const Result on_two = solve(plugin, game, options);
  options.threads = 1;
  const Result on_one = solve(plugin, game, options);
  std::printf("%.17g on two threads, %.17g on one\n", on_two.value, on_one.value);
  return on_two.status == Status::kOptimal && on_two.value == on_one.value;
}

bool run(const df_plugin& plugin) {
  std::vector<std::future<bool>> outcomes;
  const auto start = [&](Method method, const Value& game, double value) {
    outcomes.push_back(
        std::async(std::launch::async, finds_the_value, std::cref(plugin), method, game, value));
  };
  for (const Method method : {Method::kAuto, Method::kRelaxAndCut, Method::kExtendedFormulation,
                              Method::kColumnGeneration, Method::kDoubleOracle}) {
    start(method, blotto(12, 10, {1, 1, 1}), 62.0 / 129);
  }
  start(Method::kAuto, blotto(60, 50, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}), 8.92869875);
  start(Method::kAuto, blotto(100, 100, {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}), 0);
  bool passed = can_be_cancelled(plugin) && agrees_with_one_thread(plugin);
  for (std::future<bool>& outcome : outcomes) {
    passed = outcome.get() && passed;
  }
  return passed;
}

}  // namespace
}  // namespace duelfield

int main(int argc, char** argv) {
  void* library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : nullptr;
  if (library == nullptr) {
    std::fputs("usage: solve_on_threads BLOTTO_LIBRARY\n", stderr);
    return 2;
  }
  const auto entry = reinterpret_cast<const df_plugin* (*)()>(dlsym(library, "duelfield_plugin"));
  return duelfield::run(*entry()) ? 0 : 1;
}
