#pragma once

#include <cstddef>
#include <duelfield/plugin.hpp>
#include <string>
#include <vector>

#include "constraints.hpp"

namespace duelfield::games {

/// A non-empty, bounded polytope. Each variable is measured in a unit of its own, a power of two
/// that brings it within [-1, 1], so that tolerances mean the same whatever the user's units. All
/// points and objectives here are in those units.
class Region {
 public:
  /// Throws InputError if the set is empty or unbounded.
  explicit Region(Constraints given);

  std::size_t size() const { return units_.size(); }
  const std::vector<std::string>& names() const { return constraints_.names; }
  double unit(std::size_t variable) const { return units_[variable]; }
  /// A point at or below every point of the set.
  const std::vector<double>& corner() const { return corner_; }

  /// A vertex, and a bound from the duals on how far it falls short.
  Response maximise(const std::vector<double>& objective) const;
  /// A bound on the maximum of each objective.
  std::vector<double> maxima(const std::vector<std::vector<double>>& objectives) const;

  /// The point of the set that a written point stands for: itself, unless it lies just outside.
  /// Throws InputError, naming the constraint, if it lies further.
  std::vector<double> admit(const std::vector<double>& point) const;
  void describe_to(ConstraintBuilder& builder) const;
  bool has_the_constraints_of(const Region& other) const;

 private:
  void rescale(const std::vector<double>& factors);
  std::vector<double> moved_inside(std::vector<double> point) const;

  Constraints constraints_;
  std::vector<double> units_;
  std::vector<double> corner_;
  std::vector<Range> box_;  ///< The bounds, with a finite and redundant one for each missing one.
};

}  // namespace duelfield::games
