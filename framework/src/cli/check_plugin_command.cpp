#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "check/supervisor.hpp"
#include "cli/command.hpp"
#include "documents/config.hpp"
#include "formats/document.hpp"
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

/// A project from new-plugin keeps NAME.yaml in the folder above its build. A bundled game's is
/// among the installed examples.
std::optional<fs::path> example_config(const Plugin& plugin) {
  const fs::path folder = plugin.library.parent_path();
  const fs::path examples = program_path().parent_path().parent_path() / "share/duelfield/configs";
  for (const fs::path& place : {folder, folder.parent_path(), examples}) {
    const fs::path path = place / (std::string(plugin.table->name) + ".yaml");
    if (fs::is_regular_file(path)) {
      return place == examples ? path : fs::proximate(path);
    }
  }
  return std::nullopt;
}

Value parameters_in(const Config& config, const Plugin& plugin) {
  try {
    const Value* section = config.document.find("game");
    const Value* type = find_at(config.document, "game.type");
    if (type != nullptr && type->is_text() && type->text() != plugin.table->name) {
      throw InputError("game.type", fmt::format("is {}, but the library holds the game '{}'",
                                                type->brief(), plugin.table->name));
    }
    const GameSpec spec =
        read_game(section != nullptr ? *section : Value(), config.folder, Catalog(plugin));
    create_game(spec);  // So that a refusal names its line too.
    return spec.parameters;
  } catch (const InputError& error) {
    throw locate(config, error.faults());
  }
}

check::Sample sample_game(const Arguments& arguments, const Plugin& plugin) {
  std::vector<std::string> overrides = arguments.all("key=value");
  std::optional<fs::path> path = arguments.find("CONFIG");
  if (path && path->string().starts_with("game.") &&
      path->string().find('=') != std::string::npos) {
    overrides.insert(overrides.begin(), *std::exchange(path, std::nullopt));
  }
  if (path || (path = example_config(plugin))) {
    return {parameters_in(load_config(*path, overrides), plugin), path->string()};
  }
  Config config{"the defaults", ".", Value::map()};
  set_at(config.document, "game.type", plugin.table->name);
  for (const std::string& assignment : overrides) {
    apply_override(config.document, assignment);
  }
  try {
    return {parameters_in(config, plugin), overrides.empty() ? "the defaults" : "the command line"};
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}. The checks need a game: name a small config after the library, or give "
                    "game.KEY=VALUE.",
                    error.what()));
  }
}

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
  const auto [outcomes, log] = check::supervise(
      {fs::absolute(library), [&](const Plugin& plugin) { return sample_game(arguments, plugin); }},
      hang_seconds);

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
