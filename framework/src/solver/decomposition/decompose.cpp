// Peel, then project. Where peeling gets stuck, the projection redoes its last few steps, and more
// of them if it must. In the end it redoes all, and then either reaches the target or finds a cut.
#include "solver/decomposition/decompose.hpp"

#include <cmath>
#include <utility>

#include "numeric/kernels.hpp"
#include "solver/cost.hpp"
#include "solver/decomposition/peel.hpp"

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

Decomposition decompose_in(const Face& face, const std::vector<double>& marginals, double distance,
                           const std::function<void()>& poll, std::span<const double> gains) {
  std::vector<double> target = face.gather(marginals);
  const Face likely = gains.empty() ? face : face.leaning(gains);
  Peeled peeled = peel(likely, target, distance / 10, poll);
  double spent = cost::kPerCoordinate * static_cast<double>(face.size() * peeled.plays.size()) / 2;
  if (mend(likely, peeled, distance, poll)) {
    return {std::move(peeled.plays), std::nullopt, true, spent};
  }
  if (!gains.empty()) {
    Projection hinted(likely.narrowed(target), without_zeros(target), 1, poll);
    hinted.seed(peeled.plays);
    const bool reached = hinted.reach(distance);
    spent += hinted.cost();
    peeled.plays = hinted.mixture();
    if (reached) {
      return {std::move(peeled.plays), std::nullopt, true, spent};
    }
  }
  Projection projection(face, std::move(target), 1, poll);
  projection.seed(peeled.plays);
  std::optional<Cut> cut =
      projection.reach(distance) ? std::nullopt : projection.separate(distance);
  return {projection.mixture(), std::move(cut), projection.distance() <= kNearMiss * distance,
          spent + projection.cost()};
}

}  // namespace

Decomposition decompose(const Instance& game, int player, const std::vector<double>& marginals,
                        const CoordinateSet& used, double distance,
                        const std::function<void()>& poll, std::span<const double> gains) {
  const Face face(game, player, support(used));
  if (face.size() >= kSmallestFaceToMerge && game.offers(DF_ORBITS)) {
    if (const Face merged = face.merged(*game.orbits(player));
        kLeastShrinkage * merged.size() <= face.size()) {
      Decomposition found = decompose_in(merged, marginals, distance, poll, gains);
      for (const auto& [weight, action] : std::exchange(found.strategy, {})) {
        for (auto& [share, image] : game.spread(player, action)) {
          found.strategy.push_back({weight * share, std::move(image)});
        }
      }
      return found;
    }
  }
  return decompose_in(face, marginals, distance, poll, gains);
}

}  // namespace duelfield
