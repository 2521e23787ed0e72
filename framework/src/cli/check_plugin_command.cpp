#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "check/sample_game.hpp"
#include "check/supervisor.hpp"
#include "cli/command.hpp"
#include "report/text_layout.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

namespace fs = std::filesystem;
using check::Outcome;
using check::Verdict;

/// One call takes milliseconds in any game that the solver could finish.
constexpr std::int64_t kDefaultHangSeconds = 20;
constexpr std::int64_t kLongestHangSeconds = 86'400;

std::string outcome_text(const Outcome& outcome) {
  if (outcome.verdict != Verdict::kFailed) {
    return fmt::format("{:<8}{:<19}{}\n", outcome.verdict == Verdict::kPassed ? "ok" : "skipped",
                       outcome.check, printable(outcome.detail));
  }
  std::string text = fmt::format("{:<8}{}\n", "FAILED", outcome.check);
  for (std::string_view rest = outcome.detail; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    text += wrapped(printable(line), 10);
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  return text;
}

ExitCode check_plugin(const Arguments& arguments) {
  const fs::path library = arguments.text("LIBRARY");
  if (std::error_code ignored; !fs::is_regular_file(library, ignored)) {
    throw InputError(library.string(), "no such file; name a built plugin, such as build/NAME.so");
  }
  const auto hang_seconds = static_cast<double>(
      arguments.integer("call-limit", 1, kLongestHangSeconds).value_or(kDefaultHangSeconds));
  std::vector<std::string> overrides = arguments.all("key=value");
  std::optional<std::string> config = arguments.find("CONFIG");
  if (config && config->find('=') != std::string::npos &&
      (config->starts_with("game.") || config->starts_with("seed="))) {
    overrides.insert(overrides.begin(), *std::exchange(config, std::nullopt));
  }
  const auto sample = [&](const Plugin& plugin) {
    return check::sample_game(plugin, config, overrides, [&](const std::vector<Reading>& readings) {
      print(report_readings(arguments, readings));
    });
  };
  const auto [outcomes, log] = check::supervise({fs::absolute(library), sample}, hang_seconds);

  print_diagnostic(log);
  for (const Outcome& outcome : outcomes) {
    if (outcome.verdict == Verdict::kFailed || !arguments.has("quiet")) {
      print(outcome_text(outcome));
    }
  }
  const auto count = [&list = outcomes](Verdict verdict) {
    return std::ranges::count(list, verdict, &Outcome::verdict);
  };
  print(fmt::format("\n{}: {} passed, {} failed, {} skipped\n", printable(library.string()),
                    count(Verdict::kPassed), count(Verdict::kFailed), count(Verdict::kSkipped)));
  return count(Verdict::kFailed) == 0 ? ExitCode::kDone : ExitCode::kCheckFailed;
}

}  // namespace

Command check_plugin_command() {
  using Count = Positional::Count;
  return {
      "check-plugin",
      "Check a built plugin for mistakes",
      "Tests the plugin's oracle, embedding, payoff matrix and every extension that it offers, and "
      "prints a counter-example for each mistake. The plugin runs in a process of its own, so a "
      "crash or a hang is reported too. Small games are checked most thoroughly. Players are "
      "numbered 0 and 1, as in the plugin's code.",
      {{"LIBRARY", "The plugin, such as build/NAME.so."},
       {"CONFIG",
        "The game to check. By default NAME.yaml, beside the library, one folder up or among the "
        "examples; else the "
        "parameters' defaults.",
        Count::kOptional},
       {"key=value", "Overrides a key of the config, as in game.steps=3.", Count::kAny}},
      {{"call-limit", "SECONDS",
        fmt::format("A call that takes longer has hung. The default is {}.", kDefaultHangSeconds)}},
      check_plugin};
}

}  // namespace duelfield
