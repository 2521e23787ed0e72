#include "analysis/nfg_export.hpp"
#include "cli/command.hpp"
#include "cli/plugin_guard.hpp"
#include "documents/config.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

std::string exported(const Arguments& arguments, const std::optional<std::string>& out) {
  const Config config = load_config(arguments.text("CONFIG"), arguments.all("key=value"));
  const PluginGuard guard(config.document);
  const Problem problem = read_problem(config, open_catalog(arguments));
  report_readings(arguments, problem.spec.readings);
  if (out) {
    require_no_input(*out, config.source, problem.spec.data_files);
  }
  try {
    return to_nfg(problem.game);
  } catch (const InputError& error) {
    throw locate(config, {{"game", error.what()}});
  }
}

ExitCode execute_export(const Arguments& arguments) {
  const std::optional<std::string> out = arguments.find("out");
  if (out) {
    require_writable(*out);
    write_atomically(*out, exported(arguments, out));
  } else {
    print(exported(arguments, out));
  }
  return ExitCode::kDone;
}

}  // namespace

Command export_command() {
  return {"export",
          "Write a small game as a Gambit .nfg file",
          "Lists every action of both players, and writes the whole payoff table in Gambit's "
          "strategic form. Gambit, or the `matrix` game, can then check the value.",
          {{"CONFIG", "A YAML file with a `game` section."},
           {"key=value", "Overrides a key of the config, as in game.troops=[6,5].",
            Positional::Count::kAny}},
          {{"out", "FILE", "Write to this file, in place of standard output."}},
          execute_export};
}

}  // namespace duelfield
