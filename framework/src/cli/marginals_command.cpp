#include "analysis/marginals.hpp"
#include "cli/command.hpp"
#include "cli/plugin_guard.hpp"
#include "documents/result.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

std::string csv_of(const StoredResult& stored, std::optional<std::int64_t> only,
                   const Catalog& catalog) {
  const PluginGuard guard(stored.document);
  const Instance game = restore_problem(stored, catalog).game;
  std::array<Mixture, 2> strategies;
  try {
    for (const int player : {0, 1}) {
      if (!only || only == player + 1) {
        strategies[player] = read_strategy(game, stored.result, player);
      }
    }
  } catch (const InputError& error) {
    throw locate(stored, error.faults());
  }
  return to_csv(marginals_table(game, strategies));
}

ExitCode execute_marginals(const Arguments& arguments) {
  const std::optional<std::int64_t> only = arguments.integer("player", 1, 2);
  const StoredResult stored = read_result(arguments.text("RESULT"));
  const std::string text = csv_of(stored, only, open_catalog(arguments));
  if (!arguments.has("quiet") && stored.result.status != Status::kOptimal) {
    print_diagnostic("note: this result stopped short of its tolerance\n");
  }
  print(text);
  return ExitCode::kDone;
}

}  // namespace

Command marginals_command() {
  return {
      "marginals",
      "Write a result's marginals as tidy CSV",
      "Prints a row for each probability, under the game's own labels: for Blotto, that of each "
      "number of troops on each field, and for a game tree, that of each move at each "
      "information set.",
      {{"RESULT", "A result file, from `solve --out` or a run folder."}},
      {{"player", "1|2", "Whose marginals to write. By default both players'."}},
      execute_marginals};
}

}  // namespace duelfield
