// Working sets and peeling take each coordinate to be mostly zero, and never negative. A frame
// makes that so of another embedding x, such as one of signs, by the coordinates z with
//
//   x = origin + unit * z.
//
// A game's own relaxation and guess are in terms of x, so they come with the identity.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "game/instance.hpp"

namespace duelfield {

class Frame {
 public:
  /// The identity, for good.
  Frame() = default;
  /// Takes as origin the value that each coordinate has in most of these embeddings. The units
  /// follow as coordinates are seen to move.
  Frame(const PayoffMatrix& matrix, int player, std::span<const SparseVector> sample);

  /// Fixes the unit of each coordinate that moves for the first time, so that it moves to z > 0.
  /// Says whether any unit has changed.
  bool observe(const SparseVector& embedding);
  /// Where all that have moved in a block, or in the game, share a unit, the others start from it.
  void guess_units(const PayoffMatrix& matrix, int player);
  bool has_moved(std::size_t coordinate) const { return state_[coordinate] == State::kMoved; }

  bool is_identity() const { return origin_.empty() && !is_scaled_; }
  const SparseVector& origin() const { return origin_; }
  double unit(std::size_t coordinate) const { return is_scaled_ ? unit_[coordinate] : 1; }
  /// From x to z.
  SparseVector express(SparseVector embedding) const;
  /// From z to x.
  std::vector<double> marginals(const SparseVector& point, std::size_t dimension) const;

 private:
  enum class State : unsigned char { kAtRest, kCompared, kMoved };

  SparseVector moves(SparseVector embedding) const;

  SparseVector origin_;
  std::vector<double> unit_;
  std::vector<State> state_;
  std::vector<double> common_moves_;
  bool is_scaled_ = false;
};

}  // namespace duelfield
