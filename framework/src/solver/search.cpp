#include "solver/search.hpp"

#include <algorithm>
#include <cmath>
#include <future>
#include <utility>

#include "solver/mixture.hpp"

namespace duelfield {
namespace {

constexpr double kReportEverySeconds = 0.01;
constexpr std::size_t kLongestHistory = 512;

/// The game with a window that holds every starting action.
Instance covering(Instance game, const Start& start) {
  for (const int player : {0, 1}) {
    for (const WeightedAction& play : start.strategies[player]) {
      if (auto wider = game.widened(player, play.action)) {
        game = *std::move(wider);
      }
    }
  }
  return game;
}

}  // namespace

Search::Search(Instance game, Options options, const Start& start)
    : game_(covering(std::move(game), start)),
      options_(std::move(options)),
      symmetric_(game_.is_symmetric()),
      method_(options_.method) {
  // The second call replies to the first, which is a better start than two arbitrary actions.
  const std::vector<double> indifferent(game_.dimension(0));
  Action action = game_.best_response(0, indifferent, accuracy()).action;
  offer(1, {{1.0, offer(0, {{1.0, std::move(action)}}).reply.action}});
  for (const int player : {0, 1}) {
    if (!start.strategies[player].empty()) {
      offer(player, start.strategies[player]);
    }
  }
}

Guarantee Search::offer(int player, Mixture strategy) {
  tidy(game_, player, strategy);
  Guarantee covered = embedded_guarantee(game_, player, strategy, accuracy());
  const auto keep = [&](int owner, double bound) {
    Incumbent& best = best_[owner];
    if (best.strategy.empty() || sign_of(owner) * (bound - best.bound) > 0) {
      const bool as_certified = owner == player && !game_.offers(DF_UNBOUNDED);
      best = {strategy, bound,
              as_certified ? covered : guarantee(game_, owner, strategy, accuracy())};
      if (owner != player && !game_.offers(DF_UNBOUNDED)) {
        best.bound = best.whole.bound;
      }
      record_history();
    }
  };
  keep(player, covered.bound);
  if (symmetric_) {
    keep(1 - player, 2 * game_.matrix().constant - covered.bound);
  }
  return covered;
}

void Search::next_round() {
  ++rounds_;
  poll();
}

Progress Search::progress() const {
  const auto reported = [&](int player) {
    return best_[player].strategy.empty() ? -sign_of(player) * kInfinity
                                          : best_[player].whole.bound;
  };
  return {elapsed_seconds(), reported(0), reported(1), rounds_, method_};
}

double Search::elapsed_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Search::record_history() {
  if (best_[0].strategy.empty() || best_[1].strategy.empty()) {
    return;
  }
  if (history_.size() == kLongestHistory) {
    for (std::size_t i = 0; i < kLongestHistory / 2; ++i) {
      history_[i] = history_[2 * i];
    }
    history_.resize(kLongestHistory / 2);
  }
  history_.push_back(progress());
}

bool Search::must_stop() noexcept {
  if (stopped_ != Status::kStalled) {
    return true;
  }
  const double now = elapsed_seconds();
  if (options_.time_limit_seconds && now >= *options_.time_limit_seconds) {
    stopped_ = Status::kTimeLimit;
  } else if (options_.on_progress && std::this_thread::get_id() == caller_ &&
             now >= next_report_seconds_) {
    next_report_seconds_ = now + kReportEverySeconds;
    try {
      if (!options_.on_progress(progress())) {
        stopped_ = Status::kInterrupted;
      }
    } catch (...) {
      callback_failure_ = std::current_exception();
      stopped_ = Status::kInterrupted;
    }
  }
  return stopped_ != Status::kStalled;
}

void Search::poll() {
  if (must_stop()) {
    throw SearchStopped();
  }
}

void Search::for_both_players(const std::function<void(int)>& task, bool worth_a_thread) {
  std::future<void> second;
  if (worth_a_thread && options_.threads > 1 && game_.is_thread_safe()) {
    // Falls back to running in get() if no thread can be started.
    second = std::async(std::launch::async | std::launch::deferred, task, 1);
  } else {
    second = std::async(std::launch::deferred, task, 1);
  }
  task(0);
  const std::chrono::duration<double> pause(kReportEverySeconds);
  while (second.wait_for(pause) == std::future_status::timeout) {
    must_stop();
  }
  second.get();
}

bool Search::widen() {
  bool wider = false;
  for (const int player : {0, 1}) {
    if (auto game = game_.widened(1 - player, best_[player].whole.reply.action)) {
      game_ = *std::move(game);
      wider = true;
    }
  }
  if (wider) {
    symmetric_ = game_.is_symmetric();
    for (const int player : {0, 1}) {
      best_[player].bound = embedded_guarantee(game_, player, best(player), accuracy()).bound;
    }
  }
  return wider;
}

bool Search::certified() const {
  return best_[1].whole.bound - best_[0].whole.bound <= tolerance() * game_.scale();
}

Result Search::result() const {
  if (callback_failure_) {
    std::rethrow_exception(callback_failure_);
  }
  Result result;
  // At an exact equilibrium, rounding can leave the two bounds crossed.
  std::tie(result.lower_bound, result.upper_bound) =
      std::minmax(best_[0].whole.bound, best_[1].whole.bound);
  if (best_[0].whole.bound - best_[1].whole.bound > crossing_allowance(game_)) {
    throw PluginError(game_.name(), "best_response missed a better action, since the lower bound " +
                                        number_text(result.upper_bound) +
                                        " is above the upper bound " +
                                        number_text(result.lower_bound) + "; run check-plugin");
  }
  result.status = certified() ? Status::kOptimal : stopped_.load();
  result.value = result.lower_bound / 2 + result.upper_bound / 2;
  result.scale = game_.scale();
  for (const int player : {0, 1}) {
    for (const auto& [probability, action] : best(player)) {
      result.strategies[player].push_back({probability, game_.write_action(player, action)});
    }
  }
  result.method = method_;
  result.rounds = rounds_;
  result.history = history_;
  result.seconds = elapsed_seconds();
  return result;
}

}  // namespace duelfield
