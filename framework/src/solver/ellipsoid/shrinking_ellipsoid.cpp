#include "solver/ellipsoid/shrinking_ellipsoid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace duelfield::paper {

ShrinkingEllipsoid::ShrinkingEllipsoid(std::size_t dimension, double radius, double least_radius)
    : centre_(dimension),
      axes_(dimension, Point(dimension)),
      log_spare_volume_(static_cast<double>(dimension) * std::log(radius / least_radius)) {
  for (std::size_t i = 0; i < dimension; ++i) {
    axes_[i][i] = radius;
  }
}

// In the coordinates u the ellipsoid is the unit ball, and the cut keeps direction . u <= -depth.
// The smallest ellipsoid around that cap has one semi-axis `along` the direction and the others
// `across` it. Its volume is less by a factor of at least exp(1 / (2n + 2)), so the search ends.
void ShrinkingEllipsoid::cut(const HalfSpace& kept) {
  Point direction = applied(axes_, kept.normal);
  const double reach = norm(direction);
  const double excess = std::max(inner(kept.normal, centre_) - kept.limit, 0.0);
  if (!(excess < reach)) {
    exhausted_ = true;
    return;
  }
  direction = times(1 / reach, std::move(direction));
  const auto n = static_cast<double>(centre_.size());
  const double depth = excess / reach;
  const double along = n * (1 - depth) / (n + 1);
  const double across = n > 1 ? n * std::sqrt((1 - depth * depth) / (n * n - 1)) : along;

  const Point step = combined(Point(centre_.size()), direction, axes_);
  centre_ = moved(std::move(centre_), along - 1, step);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    axes_[i] = moved(times(across, std::move(axes_[i])), (along - across) * direction[i], step);
  }
  log_spare_volume_ += std::log(along) + (n - 1) * std::log(across);
  exhausted_ = log_spare_volume_ < 0;
}

}  // namespace duelfield::paper
