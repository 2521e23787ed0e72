// What every method shares: the best certified strategies so far, the clock, and cancellation.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <duelfield/solver.hpp>
#include <functional>
#include <thread>

#include "game/instance.hpp"
#include "solver/certificate.hpp"
#include "solver/start.hpp"

namespace duelfield {

/// Thrown by Search::poll to unwind a method when time is up or the user cancels.
struct SearchStopped {};

/// A method is a function of a Search. It offers strategies until solved() holds, and returns
/// early if it can make no more progress. It never sets a bound or a status itself.
class Search {
 public:
  /// Starts from one pure strategy each, so there is a certified answer at every moment.
  Search(Instance game, Options options, const Start& start = {});

  const Instance& game() const { return game_; }
  double tolerance() const { return options_.tolerance; }
  /// What to ask of an approximate oracle, for an objective in payoff units.
  double accuracy() const { return certificate_accuracy(game_, tolerance()); }
  /// The players are interchangeable, so offering a strategy for one offers it for both.
  bool is_symmetric() const { return symmetric_; }

  /// Certifies a strategy, and keeps it if it guarantees more than the best so far. Weights that
  /// are not positive are dropped and the rest normalised. The reply can always be embedded.
  Guarantee offer(int player, Mixture strategy);
  const Mixture& best(int player) const { return best_[player].strategy; }
  double bound(int player) const { return best_[player].bound; }
  /// (upper bound - lower bound) / scale.
  double gap() const { return (bound(1) - bound(0)) / game_.scale(); }
  bool solved() const { return gap() <= tolerance(); }

  void begin(Method method) { method_ = method; }
  /// Counts one round of the current method, and polls.
  void next_round();
  /// Reports progress, and throws SearchStopped if the search must end. Call it at least ten times
  /// a second, from any thread.
  void poll();
  /// Like poll, for code that an exception must not cross. The next poll then throws.
  bool must_stop() noexcept;
  /// Runs task(0) and task(1), on two threads where that is worth it, and the options and the
  /// plugin allow it.
  void for_both_players(const std::function<void(int player)>& task, bool worth_a_thread);

  /// Where the embedding is only a window: widens it to hold the true best replies, if they lie
  /// outside. The methods must then run again.
  bool widen();
  /// Like solved, but against all actions, inside the window or not.
  bool certified() const;
  Result result() const;

 private:
  struct Incumbent {
    Mixture strategy;
    double bound = 0;  ///< Against the actions that the embedding covers.
    Guarantee whole;   ///< Against all actions. Only this is ever reported.
  };

  double elapsed_seconds() const;
  Progress progress() const;
  void record_history();

  Instance game_;
  Options options_;
  bool symmetric_;
  std::array<Incumbent, 2> best_;
  Method method_;
  std::size_t rounds_ = 0;
  std::vector<Progress> history_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::thread::id caller_ = std::this_thread::get_id();
  double next_report_seconds_ = 0;
  std::atomic<Status> stopped_ = Status::kStalled;
  std::exception_ptr callback_failure_;
};

}  // namespace duelfield
