#pragma once

#include <cstddef>
#include <vector>

namespace duelfield {

/// A pure strategy, as finite numbers in a layout of the game's choice.
using Action = std::vector<double>;

struct WeightedAction {
  double probability = 0;
  Action action;
};
using Mixture = std::vector<WeightedAction>;

struct Coordinate {
  std::size_t index = 0;
  double value = 1;
};
using SparseVector = std::vector<Coordinate>;

/// An oracle's answer. No action beats `action` by more than `error`.
struct Response {
  Action action;
  double error = 0;
};

}  // namespace duelfield
