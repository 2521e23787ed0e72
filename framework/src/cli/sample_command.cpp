#include <fmt/format.h>

#include <random>

#include "analysis/sample.hpp"
#include "base/random.hpp"
#include "cli/command.hpp"
#include "cli/plugin_guard.hpp"
#include "documents/result.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

/// The draws are streamed, so this only catches a slip of the keyboard.
constexpr std::int64_t kMostDraws = 1'000'000'000'000;

Sampler sampler_for(const StoredResult& stored, int player, const Arguments& arguments) {
  const PluginGuard guard(stored.document);
  const Instance game = restore_problem(stored, open_catalog(arguments)).game;
  try {
    return {game, player, read_strategy(game, stored.result, player)};
  } catch (const InputError& error) {
    throw locate({stored.source, {}, stored.document}, error.faults());
  }
}

ExitCode execute_sample(const Arguments& arguments) {
  const int player = static_cast<int>(arguments.integer("player", 1, 2).value_or(1)) - 1;
  const std::int64_t count = arguments.integer("count", 0, kMostDraws).value_or(1);
  // A strategy is worth playing only if the opponent cannot foresee the draw.
  const std::int64_t seed =
      arguments.integer("seed", 0, kMaximumSeed).value_or(std::random_device()());
  const StoredResult stored = read_result(arguments.text("RESULT"));
  const Sampler sampler = sampler_for(stored, player, arguments);
  if (!arguments.has("quiet") && !arguments.has("seed")) {
    print_diagnostic(fmt::format("note: --seed {} repeats these draws\n", seed));
  }
  if (!arguments.has("quiet") && stored.result.status != Status::kOptimal) {
    print_diagnostic("note: this result stopped short of its tolerance\n");
  }
  sampler.draw(count, seed, print);
  return ExitCode::kDone;
}

}  // namespace

Command sample_command() {
  return {
      "sample",
      "Draw pure strategies to play",
      "Draws independently from a player's mixed strategy, and prints CSV that `evaluate` reads. "
      "The same seed gives the same draws on every platform.",
      {{"RESULT", "A result file, from `solve --out` or a run folder."}},
      {{"player", "1|2", "Whose strategy to draw from. By default player 1's."},
       {"count", "N", "How many draws. By default 1.", 'n'},
       {"seed", "S", "By default a fresh one, which is noted on standard error."}},
      execute_sample};
}

}  // namespace duelfield
