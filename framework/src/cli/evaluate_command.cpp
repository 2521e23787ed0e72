#include "analysis/evaluate.hpp"
#include "base/json.hpp"
#include "cli/command.hpp"
#include "cli/plugin_guard.hpp"
#include "cli/progress.hpp"
#include "documents/config.hpp"
#include "formats/text.hpp"
#include "report/analysis_summary.hpp"
#include "report/text_layout.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

UserStrategy strategy_in_file(const Arguments& arguments, const Instance& game, int player) {
  Value keys = Value::map();
  for (const std::string& key : kCommonTableKeys) {
    if (const auto given = arguments.find(key == "last_line" ? "last-line" : key)) {
      keys.append(key, *given);
    }
  }
  const std::string& path = arguments.text("strategies");
  return read_user_strategy(game, player, read_text(path), path, read_table_keys(keys),
                            arguments.has("skip-invalid"));
}

ExitCode execute_evaluate(const Arguments& arguments) {
  if (arguments.has("strategies") == arguments.has("action")) {
    throw InputError("give either --strategies FILE or --action NAME");
  }
  const int player = static_cast<int>(arguments.integer("player", 1, 2).value_or(1)) - 1;
  const Config config = load_config(arguments.text("CONFIG"), arguments.all("key=value"));
  std::optional<PluginGuard> guard(std::in_place, config.document);
  const Problem problem = read_problem(config, open_catalog(arguments));
  const Instance& game = problem.game;
  std::string files = report_readings(arguments, problem.spec.readings);
  const UserStrategy strategy = arguments.has("action")
                                    ? named_strategy(game, player, arguments.text("action"))
                                    : strategy_in_file(arguments, game, player);
  const std::string table = report_readings(arguments, {strategy.reading});
  files = table.empty() ? files : files.substr(0, files.size() - 1) + table;
  for (const std::string& note : notes_on(strategy)) {
    print_diagnostic(printable(note) + "\n");
  }
  const Result solved = solve_with_progress(game, problem.options, arguments.has("quiet"));
  const Evaluation evaluation = evaluate(game, strategy, solved, problem.options.tolerance);
  const std::string text =
      arguments.has("json")
          ? to_indented_json(evaluation_document(game, strategy, evaluation, solved))
          : files + evaluation_summary(game, strategy, evaluation, solved);
  guard.reset();
  print(text);
  return exit_code_of(solved.status);
}

}  // namespace

Command evaluate_command() {
  return {
      "evaluate",
      "Score a mixed strategy and find the best reply",
      "Reads one action from each row of a table, and gives what their mixture guarantees, the "
      "best reply to it, and how far it falls short of the game's value. Rows are equally likely "
      "unless there is a `probability` column.",
      {{"CONFIG", "A YAML file with the game."},
       {"key=value", "Overrides a key of the config.", Positional::Count::kAny}},
      {{"strategies", "FILE", "A CSV table of actions, such as `sample` prints."},
       {"action", "NAME", "In place of a table, an action that the game names."},
       {"player", "1|2", "Whose strategy it is. By default player 1's."},
       {"skip-invalid", "", "Skip and count the rows that are no legal action."},
       {"header", "true|false", "Whether the table's first row is a header."},
       {"labels", "N", "How many columns at the left are no part of an action."},
       {"delimiter", "MARK", "What separates cells: comma, semicolon, tab, space or a character."},
       {"decimal", "point|comma", "The decimal mark."},
       {"skip", "N", "How many lines at the top to pass over."},
       {"last-line", "N", "The last line to read."},
       {"comments", "MARKS", "The characters that start a comment line, or none."},
       {"json", "", "Print the figures as JSON."}},
      execute_evaluate};
}

}  // namespace duelfield
