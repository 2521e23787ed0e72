#pragma once

#include <cstddef>
#include <vector>

#include "solver/ellipsoid/point.hpp"

namespace duelfield::paper {

/// The ellipsoid method's state: the set { centre + sum of u[i] * axes[i] : |u| <= 1 }, which
/// always holds what the cuts have left of the first ball. Updating the axes, and not their Gram
/// matrix, halves the digits lost and keeps the shape positive definite.
class ShrinkingEllipsoid {
 public:
  /// A ball around the origin. It is exhausted once it is too small to hold one of `least_radius`.
  ShrinkingEllipsoid(std::size_t dimension, double radius, double least_radius);

  const Point& centre() const { return centre_; }
  bool exhausted() const { return exhausted_; }
  /// Becomes the smallest ellipsoid around its part in `kept`. A half-space that holds the centre,
  /// as an approximate oracle's may, is first moved to pass through it.
  void cut(const HalfSpace& kept);

 private:
  Point centre_;
  std::vector<Point> axes_;
  double log_spare_volume_;  ///< Of its volume over the least ball's.
  bool exhausted_ = false;
};

}  // namespace duelfield::paper
