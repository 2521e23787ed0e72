#include "solver/decomposition/decompose.hpp"

#include <cmath>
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

Face merged_if_worthwhile(Face face, std::span<const std::size_t> orbits) {
  if (face.size() >= kSmallestFaceToMerge && !orbits.empty()) {
    if (Face merged = face.merged(orbits); kLeastShrinkage * merged.size() <= face.size()) {
      return merged;
    }
  }
  return face;
}

}  // namespace

Decomposition::Decomposition(const Instance& game, int player, const WorkingSet& set, Aim aim,
                             std::function<void()> poll)
    : game_(game),
      player_(player),
      face_(merged_if_worthwhile(set.face(game, player), set.orbits())),
      is_merged_(face_.size() < set.size()),
      leaning_(aim.gains.empty() ? face_ : face_.leaning(aim.gains)),
      target_(face_.gather(aim.marginals)),
      aim_(std::move(aim)),
      poll_(std::move(poll)) {}

void Decomposition::peel() {
  std::vector<Cut> inequalities;
  for (const auto& [normal, bound] : aim_.inequalities) {
    if (std::optional<SparseVector> by_position = face_.form(normal)) {
      inequalities.push_back({*std::move(by_position), bound});
    }
  }
  peeled_.remainder = target_;
  duelfield::peel(leaning_, inequalities, peeled_,
                  aim_.mass > 0 ? aim_.mass : kMassOverDistance * aim_.distance, poll_);
  stuck_mass_ = peeled_.mass;
  if (!inequalities.empty() && game_.offers(DF_RESTRICTED_ORACLE)) {
    aim_.gains = gains_with_tight_rows(aim_);
    leaning_ = face_.leaning(aim_.gains);
  }
  if (aim_.mass > 0) {
    state_ = State::kReached;
  } else if (aim_.accepts_cover && (cut_ = cover_cut(face_, target_, peeled_, poll_))) {
    state_ = State::kCovered;
  } else if (mend(leaning_, peeled_, aim_.distance, poll_)) {
    state_ = State::kReached;
    stuck_mass_ = 0;
  }
}

double Decomposition::projection_cost() const {
  const auto positions = static_cast<double>(face_.size());
  return state_ == State::kOpen
             ? cost::kPerCubedPosition * std::pow(positions, 3) + positions * face_.oracle_cost()
             : 0;
}

void Decomposition::project() {
  if (!aim_.gains.empty()) {
    Projection hinted(leaning_.narrowed(target_), without_zeros(target_), 1, poll_);
    improve(hinted, [&] { hinted.reach(aim_.distance); });
    if (hinted.distance() <= (aim_.accepts_cover ? kNearMiss : 1) * aim_.distance) {
      state_ = State::kReached;
      return;
    }
  }
  Projection whole(face_, target_, 1, poll_);
  improve(whole, [&] {
    cut_ = whole.reach(aim_.distance) ? std::nullopt : whole.separate(aim_.distance);
  });
  state_ = whole.distance() <= kNearMiss * aim_.distance ? State::kReached : State::kMissed;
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

Mixture Decomposition::strategy() const {
  Mixture result;
  for (const auto& [weight, action] : peeled_.plays) {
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
