#include <fmt/format.h>

#include "analysis/verify.hpp"
#include "cli/command.hpp"
#include "cli/plugin_guard.hpp"
#include "report/analysis_summary.hpp"
#include "report/text_layout.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

ExitCode execute_verify(const Arguments& arguments) {
  const StoredResult stored = read_result(arguments.text("RESULT"));
  const Catalog catalog = open_catalog(arguments);

  std::optional<PluginGuard> guard(std::in_place, stored.document);
  const Problem problem = restore_problem(stored, catalog);
  const Verdict verdict = verify(stored, problem);
  guard.reset();

  if (verdict.faults.empty()) {
    print(verification_summary(stored, problem, verdict));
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
          "recomputes both bounds by best replies, in fractions for an exact result. Exits with 1 "
          "unless the file's bounds, value, "
          "scale and status agree.",
          {{"RESULT", "A JSON file from `solve` or `run`."}},
          {},
          execute_verify};
}

}  // namespace duelfield
