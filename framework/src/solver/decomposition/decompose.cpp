// Peel, then project. Where peeling gets stuck, the projection redoes its last few steps, and more
// of them if it must. In the end it redoes all, and then either reaches the target or finds a cut.
#include "solver/decomposition/decompose.hpp"

#include <cmath>
#include <utility>

#include "numeric/kernels.hpp"
#include "solver/cost.hpp"
#include "solver/decomposition/cover.hpp"
#include "solver/decomposition/peel.hpp"
#include "solver/search.hpp"

namespace duelfield {
namespace {

constexpr std::size_t kFirstRedo = 32;
// A miss by less than this factor may be the fault of the marginals' own error.
constexpr double kNearMiss = 100;
// Merging orbits multiplies the number of actions, so it must shrink a large face by much.
constexpr std::size_t kSmallestFaceToMerge = 300;
constexpr std::size_t kLeastShrinkage = 3;

/// Finishes a peeling by projecting only its tail, within a part of the face.
bool mend(const Face& face, Peeled& peeled, double distance, const std::function<void()>& poll) {
  Mixture& plays = peeled.plays;
  std::vector<double>& left = peeled.remainder;
  if (std::hypot(std::sqrt(kernels::dot(left.size(), left.data(), left.data())), peeled.mass) <=
      distance) {
    return true;
  }
  std::size_t undone = 0;
  for (std::size_t redone = kFirstRedo; 2 * redone < plays.size(); redone *= 3) {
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
    if (projection.reach(distance)) {
      plays.resize(plays.size() - redone);
      const Mixture tail = projection.mixture();
      plays.insert(plays.end(), tail.begin(), tail.end());
      return true;
    }
  }
  return false;
}

/// One decomposition. At every poll it holds real actions, which are its answer if it is stopped.
class Attempt {
 public:
  Attempt(const Face& face, const std::vector<double>& marginals, const Aim& aim,
          const std::function<void()>& poll)
      : face_(face), target_(face.gather(marginals)), aim_(aim), poll_(poll) {}

  Decomposition run() {
    try {
      found_.reached = reach() || separate();
    } catch (const SearchStopped&) {
      found_.reached = false;
    }
    found_.strategy = std::move(peeled_.plays);
    return std::move(found_);
  }

 private:
  /// Says whether the projection on the whole face can be spared.
  bool reach() {
    const Face likely = aim_.gains.empty() ? face_ : face_.leaning(aim_.gains);
    peeled_.remainder = target_;
    peel(likely, peeled_, aim_.distance / 10, poll_);
    found_.cost =
        cost::kPerCoordinate * static_cast<double>(face_.size() * peeled_.plays.size()) / 2;
    if (aim_.hasty) {
      found_.cut = cover_cut(face_, target_, peeled_, poll_);
      found_.is_hasty = found_.cut.has_value();
    }
    if (found_.is_hasty || mend(likely, peeled_, aim_.distance, poll_)) {
      return true;
    }
    if (const double expected = cost::kPerCubedPosition * std::pow(face_.size(), 3);
        expected > aim_.budget) {
      found_.cost_put_off = expected;
      return true;
    }
    if (aim_.gains.empty()) {
      return false;
    }
    Projection hinted(likely.narrowed(target_), without_zeros(target_), 1, poll_);
    improve(hinted, [&] { hinted.reach(aim_.distance); });
    return hinted.distance() <= (aim_.hasty ? kNearMiss : 1) * aim_.distance;
  }

  /// Says whether it came near the target after all.
  bool separate() {
    Projection projection(face_, target_, 1, poll_);
    improve(projection, [&] {
      found_.cut =
          projection.reach(aim_.distance) ? std::nullopt : projection.separate(aim_.distance);
    });
    return projection.distance() <= kNearMiss * aim_.distance;
  }

  /// Starts the projection from the plays so far, and takes its own after `work`, however that
  /// ends.
  void improve(Projection& projection, const std::function<void()>& work) {
    projection.seed(peeled_.plays);
    try {
      work();
    } catch (const SearchStopped&) {
      peeled_.plays = projection.mixture();
      throw;
    }
    peeled_.plays = projection.mixture();
    found_.cost += projection.cost();
  }

  const Face& face_;
  std::vector<double> target_;
  const Aim& aim_;
  const std::function<void()>& poll_;
  Peeled peeled_;
  Decomposition found_;
};

}  // namespace

Decomposition decompose(const Instance& game, int player, const std::vector<double>& marginals,
                        const CoordinateSet& used, const Aim& aim,
                        const std::function<void()>& poll) {
  const Face face(game, player, support(used));
  if (face.size() >= kSmallestFaceToMerge && game.offers(DF_ORBITS)) {
    if (const Face merged = face.merged(*game.orbits(player));
        kLeastShrinkage * merged.size() <= face.size()) {
      Decomposition found = Attempt(merged, marginals, aim, poll).run();
      for (const auto& [weight, action] : std::exchange(found.strategy, {})) {
        for (auto& [share, image] : game.spread(player, action)) {
          found.strategy.push_back({weight * share, std::move(image)});
        }
      }
      return found;
    }
  }
  return Attempt(face, marginals, aim, poll).run();
}

}  // namespace duelfield
