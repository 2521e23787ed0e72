#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/layout.hpp"
#include "cli/plugin_guard.hpp"
#include "cli/summary.hpp"
#include "io/output.hpp"
#include "io/verify.hpp"

namespace duelfield {
namespace {

std::string confirmation(const StoredResult& stored, const Problem& problem,
                         const Verdict& verdict) {
  const double scale = problem.game.scale();
  const double gap = std::max(verdict.upper_bound - verdict.lower_bound, 0.0) / scale;
  return fmt::format("{}: verified\n", printable(stored.source)) +
         columns({{"Game", problem.game.name()},
                  {"Status", name_of(stored.result.status)},
                  {"Lower bound", payoff_text(verdict.lower_bound, scale)},
                  {"Upper bound", payoff_text(verdict.upper_bound, scale)},
                  {"Gap", fmt::format("{:.2g} of the scale; the tolerance is {:g}", gap,
                                      problem.options.tolerance)}});
}

ExitCode run(const Arguments& arguments) {
  const StoredResult stored = read_result(arguments.text("RESULT"));
  const Catalog catalog = open_catalog(arguments);

  std::optional<PluginGuard> guard(std::in_place, stored.document);
  const Problem problem = restore_problem(stored, catalog);
  const Verdict verdict = verify(stored, problem.game);
  guard.reset();

  if (verdict.faults.empty()) {
    print(confirmation(stored, problem, verdict));
    return ExitCode::kDone;
  }
  report_faults(locate(stored, verdict.faults).faults());
  print(fmt::format("{}: verification failed\n", printable(stored.source)));
  return ExitCode::kCheckFailed;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Check a result without trusting it",
          "Rebuilds the game from the result file, checks every action and probability, and "
          "recomputes both bounds by best replies. Exits with 1 unless the file's bounds, value, "
          "scale and status agree.",
          {{"RESULT", "A JSON file from `solve` or `run`."}},
          {},
          run};
}

}  // namespace duelfield
