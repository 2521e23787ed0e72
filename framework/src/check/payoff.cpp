// The payoff matrix, against the rules and the stated range.
#include <algorithm>
#include <cmath>
#include <functional>

#include "check/checks.hpp"

namespace duelfield::check {
namespace {

/// Of each player, when pairs are compared.
constexpr std::size_t kMostPaired = 100;
constexpr std::size_t kBestReplies = 20;

using PairVisitor = std::function<void(const KnownAction&, const KnownAction&, double payoff)>;

/// Visits pairs of known actions with their payoff by the matrix, and returns how many.
std::size_t for_pairs(Subject& subject, const PairVisitor& visit) {
  const Instance& game = subject.game();
  std::vector<const KnownAction*> firsts = subject.shuffled(0);
  firsts.resize(std::min(firsts.size(), kMostPaired));
  const std::vector<const KnownAction*> seconds = subject.shuffled(1);
  std::size_t count = 0;
  for (Trials trials(std::min(seconds.size(), kMostPaired)); trials.next();) {
    const KnownAction& second = *seconds[trials.index()];
    const auto gains = game.matrix().gains(0, dense(second.embedding, game.dimension(1)));
    for (const KnownAction* first : firsts) {
      visit(*first, second, dot(first->embedding, gains) + game.matrix().constant);
    }
    count += firsts.size();
  }
  return count;
}

void require_in_range(const Instance& game, const KnownAction& first, const KnownAction& second,
                      double payoff) {
  const PayoffMatrix& matrix = game.matrix();
  if (payoff < matrix.lowest - payoff_slack(game) || payoff > matrix.highest + payoff_slack(game)) {
    refute("build_payoff states the range {} to {},\nbut {} against {} pays {}", matrix.lowest,
           matrix.highest, shown(first.written), shown(second.written), payoff);
  }
}

/// The extremes are best and worst replies, which random pairs seldom meet.
void require_replies_in_range(Subject& subject, int player, const KnownAction& opponent) {
  const Instance& game = subject.game();
  for (const double direction : {1.0, -1.0}) {
    std::vector<double> marginals(game.dimension(1 - player));
    add_scaled(marginals, direction, opponent.embedding);
    const KnownAction reply = subject.ask(player, game.matrix().gains(player, marginals)).action;
    const KnownAction& first = player == 0 ? reply : opponent;
    const KnownAction& second = player == 0 ? opponent : reply;
    require_in_range(game, first, second, matrix_payoff(game, first.embedding, second.embedding));
  }
}

}  // namespace

std::string check_direct_payoff(Subject& subject) {
  subject.require(DF_DIRECT_PAYOFF);
  const std::size_t count =
      for_pairs(subject, [&](const KnownAction& first, const KnownAction& second, double payoff) {
        const double direct = subject.direct_payoff(first.numbers, second.numbers);
        if (std::abs(direct - payoff) > payoff_slack(subject.game())) {
          refute("{} against {}\npays {} by the direct payoff, but {} by the matrix",
                 shown(first.written), shown(second.written), direct, payoff);
        }
      });
  return fmt::format("agrees with the matrix on {} pairs", count);
}

std::string check_payoff_range(Subject& subject) {
  const Instance& game = subject.game();
  for_pairs(subject, std::bind_front(require_in_range, std::cref(game)));
  for (const int player : {0, 1}) {
    for (Trials trials(kBestReplies); trials.next();) {
      require_replies_in_range(subject, player, subject.any_action(1 - player));
    }
  }
  return fmt::format("payoffs keep within {:.6g} to {:.6g}", game.matrix().lowest,
                     game.matrix().highest);
}

}  // namespace duelfield::check
