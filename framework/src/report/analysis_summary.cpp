#include "report/analysis_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "report/summary.hpp"
#include "report/text_layout.hpp"

namespace duelfield {

std::string evaluation_summary(const Instance& game, const UserStrategy& strategy,
                               const Evaluation& evaluation, const Result& solved) {
  const auto payoff = [&](double amount) { return payoff_text(amount, game.scale()); };
  const int other = 1 - strategy.player;
  const std::string doubt = solved.status == Status::kOptimal
                                ? ""
                                : fmt::format(", give or take {} ({})",
                                              payoff((solved.upper_bound - solved.lower_bound) / 2),
                                              name_of(solved.status));
  const std::string skipped =
      strategy.skipped.empty() ? "" : fmt::format(", {} skipped", strategy.skipped.size());
  return fmt::format("Player {}'s strategy in {}: {}{}\n", strategy.player + 1, game.name(),
                     counted(strategy.mixture.size(), "row"), skipped) +
         columns({{"It guarantees", payoff(evaluation.guarantee)},
                  {"An equilibrium guarantees", payoff(evaluation.game_value) + doubt},
                  {"Exploitability", payoff(evaluation.exploitability) + doubt}}) +
         fmt::format("\nPlayer {}'s best reply earns {}\n", other + 1,
                     payoff(evaluation.reply_payoff)) +
         wrapped(action_line(game, other, evaluation.reply.action), 2);
}

std::string verification_summary(const StoredResult& stored, const Problem& problem,
                                 const Verdict& verdict) {
  if (stored.fractions) {
    return fmt::format("{}: verified in rational arithmetic\n", printable(stored.source)) +
           columns({{"Game", problem.game.name()},
                    {"Status", name_of(stored.result.status)},
                    {"Exact value", fraction_line(stored.fractions->value)}});
  }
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

}  // namespace duelfield
