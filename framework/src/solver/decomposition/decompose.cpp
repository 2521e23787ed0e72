#include "solver/decomposition/decompose.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "numeric/kernels.hpp"
#include "solver/cost.hpp"
#include "solver/decomposition/cover.hpp"

namespace duelfield {
namespace {

// Mending redoes this many steps, and then so many times more.
constexpr std::size_t kFirstRedo = 32;
constexpr std::size_t kRedoGrowth = 3;
// Peeling ends with this share of the distance left as mass, which counts once in every block.
constexpr double kMassOverDistance = 0.1;
// A miss by less than this factor may be the fault of the marginals' own error.
constexpr double kNearMiss = 100;
// Merging orbits multiplies the number of actions, so it must shrink a large face by much.
constexpr std::size_t kSmallestFaceToMerge = 300;
constexpr std::size_t kLeastShrinkage = 3;
// Actions of this many entries are first peeled unmerged, which mostly leaves no more than this.
constexpr double kLongAction = 64;
constexpr double kMassWorthMending = 1e-5;
// The distance is set for the worst direction, and the last digits are the dearest. So a projection
// asks whether its strategy suffices at this multiple of it, and after each such fall.
constexpr double kFirstLook = 256;
constexpr double kFallPerLook = 4;
// One that has cost less than this goes all the way, which gives the summary another digit.
constexpr double kDearProjection = 1e7;
// A cover cut with a smaller breach moves the next saddle point too little to be worth a round,
// unless the projection that it may spare costs many rounds, as it does from about 1,000 troops.
constexpr double kLeastBreach = 0.01;
constexpr double kFaintestBreach = 1e-6;
constexpr double kVeryDearProjection = 1e9;
// For each unit of a whole-numbered slack. It outweighs what a residual of length 1 can offer.
constexpr double kTightReward = 100;

/// Finishes a peeling by projecting only its tail, within a part of the face.
bool mend(const Face& face, Peeled& peeled, double distance, const std::function<void()>& poll) {
  Mixture& plays = peeled.plays;
  std::vector<double>& left = peeled.remainder;
  if (std::hypot(std::sqrt(kernels::dot(left.size(), left.data(), left.data())), peeled.mass) <=
      distance) {
    return true;
  }
  std::size_t undone = 0;
  for (std::size_t redone = kFirstRedo; 2 * redone < plays.size(); redone *= kRedoGrowth) {
    for (; undone < redone; ++undone) {
      const auto& [weight, action] = plays[plays.size() - 1 - undone];
      add_scaled(left, weight, face.vertex(action).value().embedding);
      peeled.mass += weight;
    }
    Face part = face.narrowed(left);
    if (2 * part.size() > face.size()) {
      break;
    }
    Projection projection(std::move(part), without_zeros(left), peeled.mass, poll);
    projection.seed(std::span(plays).last(redone));
    const bool reached = projection.reach(distance);
    peeled.cost += projection.cost();
    if (reached) {
      plays.resize(plays.size() - redone);
      const Mixture tail = projection.mixture();
      plays.insert(plays.end(), tail.begin(), tail.end());
      return true;
    }
  }
  return false;
}

/// The aim's gains, and a reward for each inequality that the marginals meet with equality. Actions
/// that fall short of one cannot be in the mixture, and a projection would try many of them.
std::vector<double> gains_with_tight_rows(const Aim& aim) {
  std::vector<double> gains = aim.gains;
  for (const auto& [normal, bound] : aim.inequalities) {
    if (bound - dot(normal, aim.marginals) <=
        aim.distance * std::sqrt(inner_product(normal, normal)) / 2) {
      gains.resize(aim.marginals.size());
      add_scaled(gains, kTightReward, normal);
    }
  }
  return gains;
}

}  // namespace

Decomposition::Decomposition(const Instance& game, int player, const WorkingSet& set, Aim aim,
                             std::function<void()> poll)
    : game_(game),
      player_(player),
      face_(set.face(game, player)),
      orbits_(set.orbits()),
      leaning_(face_),
      aim_(std::move(aim)),
      poll_(std::move(poll)) {}

void Decomposition::peel() {
  std::optional<Face> merged;
  if (face_.size() >= kSmallestFaceToMerge && !orbits_.empty()) {
    merged = face_.merged(orbits_);
  }
  const bool may_merge = merged && kLeastShrinkage * merged->size() <= face_.size();
  if (!may_merge || std::reduce(aim_.marginals.begin(), aim_.marginals.end()) >= kLongAction) {
    peel_face();
  }
  if (may_merge && peeled_.mass > std::max(aim_.mass, kMassWorthMending)) {
    face_ = *std::move(merged);
    is_merged_ = true;
    peeled_.plays.clear();
    peeled_.mass = 1;
    peel_face();
  }
  stuck_mass_ = peeled_.mass;
  if (!aim_.inequalities.empty() && game_.offers(DF_RESTRICTED_ORACLE)) {
    aim_.gains = gains_with_tight_rows(aim_);
    leaning_ = aim_.gains.empty() ? face_ : face_.leaning(aim_.gains);
  }
  if (aim_.mass > 0) {
    state_ = State::kReached;
    return;
  }
  const std::vector<double> stuck = peeled_.remainder;
  const auto covers = [&](double least_breach) {
    return aim_.accepts_cover && stuck_mass_ >= least_breach &&
           (cut_ = cover_cut(face_, target_, stuck, least_breach, peeled_.cost, poll_));
  };
  if (covers(kLeastBreach)) {
    state_ = State::kCovered;
  } else if (mend(leaning_, peeled_, aim_.distance, poll_)) {
    state_ = State::kReached;
    stuck_mass_ = 0;
  } else if (projection_cost() > kVeryDearProjection && covers(kFaintestBreach)) {
    state_ = State::kCovered;
  }
}

void Decomposition::peel_face() {
  leaning_ = aim_.gains.empty() ? face_ : face_.leaning(aim_.gains);
  target_ = face_.gather(aim_.marginals);
  std::vector<Cut> inequalities;
  for (const auto& [normal, bound] : aim_.inequalities) {
    if (std::optional<SparseVector> by_position = face_.form(normal)) {
      inequalities.push_back({*std::move(by_position), bound});
    }
  }
  peeled_.remainder = target_;
  duelfield::peel(leaning_, inequalities, peeled_,
                  aim_.mass > 0 ? aim_.mass : kMassOverDistance * aim_.distance, poll_);
}

double Decomposition::projection_cost() const {
  const auto positions = static_cast<double>(face_.size());
  return state_ == State::kOpen
             ? cost::kPerCubedPosition * std::pow(positions, 3) + positions * face_.oracle_cost()
             : 0;
}

bool Decomposition::approach(Projection& projection) {
  for (double wanted = kFirstLook * aim_.distance; aim_.suffices && wanted > aim_.distance;
       wanted /= kFallPerLook) {
    if (!projection.reach(wanted)) {
      return false;
    }
    const bool is_dear = projection.is_approximate() || projection.cost() > kDearProjection;
    if (is_dear && projection.distance() > aim_.distance &&
        aim_.suffices(spread(projection.mixture()))) {
      return true;
    }
  }
  return projection.reach(aim_.distance);
}

void Decomposition::project() {
  bool reached = false;
  if (!aim_.gains.empty()) {
    Projection hinted(leaning_.narrowed(target_), without_zeros(target_), 1, poll_);
    improve(hinted, [&] { reached = approach(hinted); });
    if (reached || (aim_.accepts_cover && hinted.distance() <= kNearMiss * aim_.distance)) {
      state_ = State::kReached;
      return;
    }
  }
  Projection whole(face_, target_, 1, poll_);
  improve(whole, [&] {
    reached = approach(whole);
    cut_ = reached ? std::nullopt : whole.separate(aim_.distance);
  });
  state_ =
      reached || whole.distance() <= kNearMiss * aim_.distance ? State::kReached : State::kMissed;
}

// The projection starts from the plays so far, and leaves its own however `work` ends.
void Decomposition::improve(Projection& projection, const std::function<void()>& work) {
  projection.seed(peeled_.plays);
  stuck_mass_ = 0;
  try {
    work();
  } catch (const SearchStopped&) {
    peeled_.plays = projection.mixture();
    throw;
  }
  peeled_.plays = projection.mixture();
  peeled_.cost += projection.cost();
}

double Decomposition::missing_mass() const { return std::min(stuck_mass_, peeled_.mass); }

Mixture Decomposition::strategy() const { return spread(peeled_.plays); }

Mixture Decomposition::spread(const Mixture& plays) const {
  Mixture result;
  for (const auto& [weight, action] : plays) {
    if (weight > 0 && !is_merged_) {
      result.push_back({weight, action});
    } else if (weight > 0) {
      for (auto& [share, image] : game_.spread(player_, action)) {
        result.push_back({weight * share, std::move(image)});
      }
    }
  }
  return result;
}

}  // namespace duelfield
