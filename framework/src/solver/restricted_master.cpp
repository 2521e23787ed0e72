#include "solver/restricted_master.hpp"

#include <algorithm>
#include <utility>

#include "numeric/kernels.hpp"
#include "solver/cost.hpp"

namespace duelfield {
namespace {

// The centre's share of a blend (Wentges's smoothing). Tuned on search trees and Blotto.
constexpr double kSmoothing = 0.8;
// An approximate oracle is asked for this share of the gap, so that its error hardly moves a
// centre.
constexpr double kAccuracyOverGap = 2e-3;
// Idle actions are kept up to this multiple of the basis, plus a few.
constexpr double kIdleShare = 0.7;
constexpr double kIdleAllowance = 40;
// Lighter actions are the rounding errors of the tableau, or have faded from a centre.
constexpr double kNegligibleWeight = 1e-13;

}  // namespace

RestrictedMaster::RestrictedMaster(Search& search)
    : search_(search),
      game_(search.game()),
      middle_(game_.matrix().lowest / 2 + game_.matrix().highest / 2 - game_.matrix().constant),
      restricted_([&search] { search.poll(); }) {
  for (const int player : {0, 1}) {
    activate(player, search.best(player).front().action);
  }
}

double RestrictedMaster::spent() const {
  return cost::kStreamed * restricted_.work() + oracle_cost_;
}

std::size_t RestrictedMaster::basis() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(restricted_.standing(0), [](double weight) { return weight > 0; }));
}

void RestrictedMaster::adopt_centres() {
  for (const int player : {0, 1}) {
    Side& side = sides_[player];
    const double conceded = sign_of(1 - player) * (search_.bound(player) - game_.matrix().constant);
    if (conceded < side.conceded) {
      side.conceded = conceded;
      side.has_moved = false;
      side.centre = {{}, game_.marginals(player, search_.best(player))};
      for (const auto& [probability, action] : search_.best(player)) {
        const std::size_t number = learn(player, action);
        side.centre.weights.resize(side.known.size());
        side.centre.weights[number] = probability;
      }
    }
  }
}

bool RestrictedMaster::round() {
  search_.next_round();
  const double before = gap();
  bool grew = false;
  for (const int player : {0, 1}) {
    if (!(grew && search_.is_symmetric()) && restricted_.solve()) {
      grew |= price_against(player);
    }
  }
  return grew || gap() < before / 2;
}

double RestrictedMaster::gap() const {
  const double first = sides_[0].conceded;
  const double second = sides_[1].conceded;
  return (search_.is_symmetric() ? 2 * std::min(first, second) : first + second) / game_.scale();
}

std::array<Mixture, 2> RestrictedMaster::take_centres() {
  std::array<Mixture, 2> centres;
  for (const int player : {0, 1}) {
    if (std::exchange(sides_[player].has_moved, false)) {
      centres[player] = mixture(player, sides_[player].centre);
    }
  }
  return centres;
}

std::array<Mixture, 2> RestrictedMaster::equilibrium() {
  if (!restricted_.solve()) {
    return {};
  }
  return {mixture(0, restricted_strategy(0)), mixture(1, restricted_strategy(1))};
}

Mixture RestrictedMaster::mixture(int player, const Blend& blend) const {
  Mixture strategy;
  for (std::size_t i = 0; i < blend.weights.size(); ++i) {
    if (blend.weights[i] > kNegligibleWeight) {
      strategy.push_back({blend.weights[i], *sides_[player].known[i].action});
    }
  }
  return strategy;
}

std::size_t RestrictedMaster::learn(int player, const Action& action) {
  Side& side = sides_[player];
  const auto [entry, is_new] = side.number.try_emplace(action, side.known.size());
  if (is_new) {
    side.known.push_back({&entry->first, game_.embed(player, action)});
  }
  return entry->second;
}

bool RestrictedMaster::activate(int player, const Action& action) {
  const std::size_t number = learn(player, action);
  Known& known = sides_[player].known[number];
  if (std::exchange(known.active, true)) {
    return false;
  }
  ++known.visits;
  std::vector<double> marginals(game_.dimension(player));
  add_scaled(marginals, 1, known.embedding);
  const std::vector<double> opponent_gains = game_.matrix().gains(1 - player, marginals);
  std::vector<double> payoffs;
  for (const std::size_t opponent : sides_[1 - player].active) {
    const double earned = dot(sides_[1 - player].known[opponent].embedding, opponent_gains);
    payoffs.push_back((sign_of(1 - player) * earned - middle_) / game_.scale());
  }
  restricted_.add(player, payoffs);
  sides_[player].active.push_back(number);
  return true;
}

RestrictedMaster::Blend RestrictedMaster::restricted_strategy(int player) const {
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

// Looks for a reply that beats `player`'s restricted equilibrium. Each miss moves the centre,
// and brings the next blend nearer to that equilibrium; the last is the equilibrium itself.
bool RestrictedMaster::price_against(int player) {
  const int opponent = 1 - player;
  Side& side = sides_[player];
  const Blend current = restricted_strategy(player);
  const std::vector<double> current_gains = game_.matrix().gains(opponent, current.marginals);
  const double to_beat = sign_of(opponent) * (restricted_.value() * game_.scale() + middle_) +
                         error_budget::kReducedCost * search_.tolerance() * game_.scale();
  for (double share = kSmoothing;; share = share > 0.5 ? 2 * share - 1 : 0) {
    search_.poll();
    oracle_cost_ += search_.oracle_cost(opponent);
    Blend blend = mix(current, share, side.centre);
    const std::vector<double> gains = game_.matrix().gains(opponent, blend.marginals);
    const double accuracy = std::max(search_.accuracy(), kAccuracyOverGap * gap() * game_.scale());
    const Response reply = game_.best_response(opponent, gains, accuracy);
    is_approximate_ |= reply.error > 0;
    const SparseVector embedding = game_.embed(opponent, reply.action);
    if (const double conceded = dot(embedding, gains) + reply.error; conceded < side.conceded) {
      side.conceded = conceded;
      side.centre = std::move(blend);
      side.has_moved = true;
    }
    if (dot(embedding, current_gains) > to_beat) {
      retire_idle(opponent);
      if (activate(opponent, reply.action)) {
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

RestrictedMaster::Blend RestrictedMaster::mix(Blend blend, double share, const Blend& other) {
  const auto mix_in = [&](std::vector<double>& own, const std::vector<double>& theirs) {
    std::for_each(own.begin(), own.end(), [&](double& entry) { entry *= 1 - share; });
    kernels::add_scaled(theirs.size(), share, theirs.data(), own.data());
  };
  mix_in(blend.weights, other.weights);
  mix_in(blend.marginals, other.marginals);
  return blend;
}

// Drops the action that does worst against the opponent's equilibrium, if too many are idle.
void RestrictedMaster::retire_idle(int player) {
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

}  // namespace duelfield
