#pragma once

#include <cstddef>
#include <duelfield/builders.hpp>

namespace duelfield {

/// Watches a quantity that should keep falling. It counts rounds, never seconds, so that the same
/// input takes the same path on every run.
class StallGuard {
 public:
  /// Stalled means `patience` rounds in a row without a fall to `share` of the last mark.
  StallGuard(std::size_t patience, double share) : patience_(patience), share_(share) {}

  bool stalled(double quantity) {
    if (quantity < share_ * mark_) {
      mark_ = quantity;
      idle_ = 0;
      return false;
    }
    return ++idle_ >= patience_;
  }

 private:
  std::size_t patience_;
  double share_;
  double mark_ = kInfinity;
  std::size_t idle_ = 0;
};

}  // namespace duelfield
