#include "solver/column_generation.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "numeric/kernels.hpp"
#include "numeric/matrix_game.hpp"
#include "solver/cost.hpp"
#include "solver/stall_guard.hpp"

namespace duelfield {
namespace {

// The best strategy's share of a blend (Wentges's smoothing).
constexpr double kSmoothing = 0.8;
// Idle actions are kept up to this multiple of the basis, plus a few.
constexpr double kIdleShare = 0.7;
constexpr double kIdleAllowance = 40;
// The gap to aim at, as a share of the tolerance: small enough for the restricted equilibrium to
// pass.
constexpr double kAim = 0.1;
// A tableau of this many lines a side takes most of a gigabyte.
constexpr std::size_t kMostActions = 7000;

struct Known {
  const Action* action = nullptr;
  SparseVector embedding;
  bool active = false;
  int visits = 0;  ///< An action that keeps coming back stays for good, so nothing cycles.
};

/// A mixed strategy over known actions, with its marginals.
struct Blend {
  std::vector<double> weights;
  std::vector<double> marginals;
};

struct Side {
  std::map<Action, std::size_t> number;
  std::vector<Known> known;
  std::vector<std::size_t> active;  ///< The known action behind each of the restricted game's.
  Blend centre;                     ///< The best strategy so far.
  double conceded = kInfinity;      ///< The most that the opponent earns against the centre.
};

}  // namespace

class ColumnGeneration::State {
 public:
  explicit State(Search& search)
      : search_(search),
        game_(search.game()),
        middle_(game_.matrix().lowest / 2 + game_.matrix().highest / 2 - game_.matrix().constant),
        restricted_([&search] { search.poll(); }),
        guard_(1000 + 5 * std::min(game_.dimension(0), game_.dimension(1)), 0.9) {
    for (const int player : {0, 1}) {
      activate(player, search.best(player).front().action);
    }
  }

  void run(double budget) {
    adopt_centres();
    double offered_gap = gap();
    try {
      while (!finished_ && !search_.solved() && spent() < budget) {
        finished_ = !round() || gap() <= kAim * search_.tolerance() || guard_.stalled(gap());
        // The last offer should be the restricted equilibrium, which has far fewer actions. But
        // with an approximate oracle the last digit is the dearest, and the centres must do.
        if (gap() < offered_gap / 2 && (is_approximate_ || gap() > 10 * search_.tolerance())) {
          offered_gap = gap();
          offer_centres();
        }
      }
      offer_equilibrium();
    } catch (const SearchStopped&) {
      offer_centres();
      throw;
    }
    if (!search_.solved()) {
      offer_centres();
    }
  }

  double spent() const { return cost::kStreamed * restricted_.work() + oracle_cost_; }

 private:
  /// Takes over the search's best strategies, where another method has found better ones.
  void adopt_centres() {
    for (const int player : {0, 1}) {
      Side& side = sides_[player];
      const double conceded =
          sign_of(1 - player) * (search_.bound(player) - game_.matrix().constant);
      if (conceded < side.conceded) {
        side.conceded = conceded;
        side.centre = {{}, game_.marginals(player, search_.best(player))};
        for (const auto& [probability, action] : search_.best(player)) {
          const std::size_t number = learn(player, action);
          side.centre.weights.resize(side.known.size());
          side.centre.weights[number] = probability;
        }
      }
    }
  }

  /// Whether the round found a new action.
  bool round() {
    search_.next_round();
    bool grew = false;
    for (const int player : {0, 1}) {
      if (!(grew && search_.is_symmetric()) && restricted_.solve()) {
        grew |= challenge(player);
      }
    }
    return grew && restricted_.actions(0) + restricted_.actions(1) < 2 * kMostActions;
  }

  /// An estimate that steers the method. Only offer() gives bounds.
  double gap() const {
    const double first = sides_[0].conceded;
    const double second = sides_[1].conceded;
    return (search_.is_symmetric() ? 2 * std::min(first, second) : first + second) / game_.scale();
  }

  void offer_centres() {
    for (const int player : {0, 1}) {
      offer(player, sides_[player].centre);
    }
  }

  void offer_equilibrium() {
    if (restricted_.solve()) {
      for (const int player : {0, 1}) {
        offer(player, equilibrium(player));
      }
    }
  }

  void offer(int player, const Blend& blend) {
    constexpr double kNegligibleWeight = 1e-13;
    Mixture strategy;
    for (std::size_t i = 0; i < blend.weights.size(); ++i) {
      if (blend.weights[i] > kNegligibleWeight) {
        strategy.push_back({blend.weights[i], *sides_[player].known[i].action});
      }
    }
    if (!strategy.empty()) {
      search_.offer(player, std::move(strategy));
    }
  }

  std::size_t learn(int player, const Action& action) {
    Side& side = sides_[player];
    const auto [entry, is_new] = side.number.try_emplace(action, side.known.size());
    if (is_new) {
      side.known.push_back({&entry->first, game_.embed(player, action)});
    }
    return entry->second;
  }

  bool activate(int player, const Action& action) {
    const std::size_t number = learn(player, action);
    Known& known = sides_[player].known[number];
    if (std::exchange(known.active, true)) {
      return false;
    }
    ++known.visits;
    std::vector<double> marginals(game_.dimension(player));
    add_scaled(marginals, 1, known.embedding);
    const std::vector<double> rival_gains = game_.matrix().gains(1 - player, marginals);
    std::vector<double> payoffs;
    for (const std::size_t rival : sides_[1 - player].active) {
      const double earned = dot(sides_[1 - player].known[rival].embedding, rival_gains);
      payoffs.push_back((sign_of(1 - player) * earned - middle_) / game_.scale());
    }
    restricted_.add(player, payoffs);
    sides_[player].active.push_back(number);
    return true;
  }

  Blend equilibrium(int player) const {
    const Side& side = sides_[player];
    Blend result{std::vector<double>(side.known.size()),
                 std::vector<double>(game_.dimension(player))};
    std::vector<double> standing = restricted_.standing(player);
    double total = 0;
    for (const double weight : standing) {
      total += std::max(weight, 0.0);
    }
    for (std::size_t i = 0; i < standing.size(); ++i) {
      if (standing[i] > 0) {
        result.weights[side.active[i]] = standing[i] / total;
        add_scaled(result.marginals, standing[i] / total, side.known[side.active[i]].embedding);
      }
    }
    return result;
  }

  /// Looks for a reply that beats `player`'s restricted equilibrium. Each miss moves the centre,
  /// and brings the next blend nearer to that equilibrium; the last is the equilibrium itself.
  bool challenge(int player) {
    const int rival = 1 - player;
    Side& side = sides_[player];
    const Blend current = equilibrium(player);
    const std::vector<double> current_gains = game_.matrix().gains(rival, current.marginals);
    const double to_beat = sign_of(rival) * (restricted_.value() * game_.scale() + middle_) +
                           0.05 * search_.tolerance() * game_.scale();
    for (double share = kSmoothing;; share = share > 0.5 ? 2 * share - 1 : 0) {
      search_.poll();
      oracle_cost_ += cost::kPerCoordinate * static_cast<double>(game_.dimension(rival));
      Blend blend = mix(current, share, side.centre);
      const std::vector<double> gains = game_.matrix().gains(rival, blend.marginals);
      const double accuracy =
          std::max(search_.accuracy(), 1e-2 * (1 - kSmoothing) * gap() * game_.scale());
      const Response reply =
          game_.best_response(rival, gains, share > 0 ? accuracy : search_.accuracy());
      is_approximate_ |= reply.error > 0;
      const SparseVector embedding = game_.embed(rival, reply.action);
      if (const double conceded = dot(embedding, gains) + reply.error; conceded < side.conceded) {
        side.conceded = conceded;
        side.centre = std::move(blend);
      }
      if (dot(embedding, current_gains) > to_beat) {
        retire_idle(rival);
        if (activate(rival, reply.action)) {
          if (search_.is_symmetric() && restricted_.solve()) {
            retire_idle(player);
            activate(player, reply.action);
          }
          return true;
        }
      }
      if (share == 0) {
        return false;
      }
    }
  }

  static Blend mix(Blend blend, double share, const Blend& other) {
    const auto mix_in = [&](std::vector<double>& own, const std::vector<double>& theirs) {
      std::for_each(own.begin(), own.end(), [&](double& entry) { entry *= 1 - share; });
      kernels::add_scaled(theirs.size(), share, theirs.data(), own.data());
    };
    mix_in(blend.weights, other.weights);
    mix_in(blend.marginals, other.marginals);
    return blend;
  }

  /// Drops the action that does worst against the opponent's equilibrium, if too many are idle.
  void retire_idle(int player) {
    constexpr int kVisitsToStay = 3;
    Side& side = sides_[player];
    const std::vector<double> standing = restricted_.standing(player);
    double idle = 0;
    std::pair<double, std::size_t> worst{0, 0};
    for (std::size_t i = 0; i < standing.size(); ++i) {
      if (standing[i] < 0 && side.known[side.active[i]].visits < kVisitsToStay) {
        ++idle;
        worst = std::min(worst, {standing[i], i});
      }
    }
    if (idle > kIdleAllowance + kIdleShare * (static_cast<double>(standing.size()) - idle)) {
      side.known[side.active[worst.second]].active = false;
      restricted_.remove(player, worst.second);
      side.active[worst.second] = side.active.back();
      side.active.pop_back();
    }
  }

  Search& search_;
  const Instance& game_;
  double middle_;  ///< Of the payoff range, without the constant.
  MatrixGame restricted_;
  std::array<Side, 2> sides_;
  StallGuard guard_;
  bool finished_ = false;
  bool is_approximate_ = false;
  double oracle_cost_ = 0;
};

ColumnGeneration::ColumnGeneration(Search& search) : search_(search) {}
ColumnGeneration::~ColumnGeneration() = default;

void ColumnGeneration::run(double budget) {
  if (search_.solved() || budget <= spent()) {
    return;
  }
  search_.begin(Method::kColumnGeneration);
  if (!state_) {
    state_ = std::make_unique<State>(search_);
  }
  state_->run(budget);
}

double ColumnGeneration::spent() const { return state_ ? state_->spent() : 0; }

void column_generation(Search& search) { ColumnGeneration(search).run(kInfinity); }

}  // namespace duelfield
