// Games whose embedding is only a window: the best reply among all actions, and widening.
#include <algorithm>
#include <cmath>

#include "check/checks.hpp"
#include "check/mutations.hpp"

namespace duelfield::check {
namespace {

constexpr std::size_t kOpponents = 20;
constexpr std::size_t kRivalsInWindow = 100;

/// Holds a window that grows to cover each action it is asked about.
class Window {
 public:
  explicit Window(const Subject& subject) : subject_(subject), game_(subject.game()) {}

  void cover(int player, const Action& action) {
    const std::string source = fmt::format("widen(player {}, {})", player, shown(action));
    const auto widen = [&] { return game_.widened(player, action); };
    if (const std::optional<Instance> wider = subject_.call(source, widen)) {
      game_ = *wider;
      if (subject_.call(source, widen)) {
        refute("{}\ngave a game whose window still does not hold that action", source);
      }
    }
  }

  /// Player 1's payoff by the matrix.
  double payoff(int player, const Action& action, const Mixture& opponent) const {
    const std::string source =
        fmt::format("embed, for {} and {} after widen", shown(action), shown(opponent));
    return subject_.call(source, [&] {
      const auto gains = game_.matrix().gains(player, game_.marginals(1 - player, opponent));
      return sign_of(player) * dot(game_.embed(player, action), gains) + game_.matrix().constant;
    });
  }

 private:
  const Subject& subject_;
  Instance game_;
};

double direct_payoff(const Subject& subject, int player, const Action& action,
                     const Mixture& opponent) {
  double sum = 0;
  for (const auto& [probability, other] : opponent) {
    sum += probability * (player == 0 ? subject.direct_payoff(action, other)
                                      : subject.direct_payoff(other, action));
  }
  return sum;
}

/// Legal actions near `action`, which may lie outside the window.
std::vector<Action> neighbours(Subject& subject, int player, const Action& action) {
  std::vector<Action> legal;
  for (const Mutant& mutant : mutants_of(subject.write(player, action), subject)) {
    try {
      legal.push_back(subject.read(player, mutant.written));
    } catch (const InputError&) {
      continue;
    }
  }
  return legal;
}

/// Actions of the window and, if the direct payoff can judge them, some beyond it.
std::vector<Action> rivals_of(Subject& subject, int player, const Action& reply) {
  std::vector<Action> rivals;
  if (subject.game().offers(DF_DIRECT_PAYOFF)) {
    rivals = neighbours(subject, player, reply);
    std::ranges::move(neighbours(subject, player, subject.any_action(player).numbers),
                      std::back_inserter(rivals));
  }
  const std::vector<const KnownAction*> known = subject.shuffled(player);
  for (std::size_t i = 0; i < std::min(known.size(), kRivalsInWindow); ++i) {
    rivals.push_back(known[i]->numbers);
  }
  return rivals;
}

/// Returns the reply, once it has passed.
Action check_reply(Subject& subject, int player, const Mixture& opponent) {
  const Instance& game = subject.game();
  const std::string source = fmt::format("best_reply(player {}, {})", player, shown(opponent));
  const Reply reply =
      subject.call(source, [&] { return game.unbounded_reply(player, opponent).value(); });
  const Value written = subject.write(player, reply.action);
  subject.read_back(player, written, source);

  Window window(subject);
  window.cover(player, reply.action);
  for (const WeightedAction& play : opponent) {
    window.cover(1 - player, play.action);
  }
  const auto payoff_of = [&](const Action& action) {
    return game.offers(DF_DIRECT_PAYOFF) ? direct_payoff(subject, player, action, opponent)
                                         : window.payoff(player, action, opponent);
  };
  for (const auto& [judge, payoff] :
       {std::pair("the rules", payoff_of(reply.action)),
        std::pair("the widened matrix", window.payoff(player, reply.action, opponent))}) {
    if (std::abs(payoff - reply.payoff) > payoff_slack(game)) {
      refute("{}\ngave {} and the payoff {}, but by {} that pays {}", source, shown(written),
             reply.payoff, judge, payoff);
    }
  }
  for (const Action& rival : rivals_of(subject, player, reply.action)) {
    const double payoff = payoff_of(rival);
    if (sign_of(player) * (payoff - reply.payoff) > payoff_slack(game)) {
      refute("{}\ngave {}, which pays {}.\nBut {} pays {}, which is better for player {}.", source,
             shown(written), reply.payoff, shown(subject.write(player, rival)), payoff, player);
    }
  }
  return reply.action;
}

}  // namespace

std::string check_unbounded(Subject& subject) {
  subject.require(DF_UNBOUNDED);
  std::size_t count = 0;
  for (const int player : {0, 1}) {
    for (Trials trials(kOpponents); trials.next(); count += 2) {
      const Mixture opponent = subject.any_mixture(1 - player, 1 + trials.index() % 4);
      // Replying to the reply tries an opponent that may lie outside the window.
      try {
        check_reply(subject, 1 - player, {{1, check_reply(subject, player, opponent)}});
      } catch (const InputError& limit) {
        throw NotApplicable(fmt::format("the window cannot widen: {}", limit.what()));
      }
    }
  }
  return fmt::format("{} replies are unbeaten, and the window widens to hold them", count);
}

}  // namespace duelfield::check
