// The symbolic half of a sparse symmetric factorisation: an order, and a tree of dense fronts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace duelfield {

/// An entry of a symmetric matrix, in either triangle.
struct Position {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
};

/// Consecutive pivots that are eliminated together, and the later rows that they touch.
struct Front {
  std::size_t first = 0;
  std::size_t width = 0;
  std::vector<std::uint32_t> below;      ///< Ascending.
  std::vector<std::uint32_t> in_parent;  ///< Where each of those rows stands in the parent's front.
  std::size_t parent = 0;                ///< Among the fronts, if there are rows below.
  bool is_shared = false;                ///< It belongs to neither half; see Elimination::split.
  std::size_t offset = 0;  ///< Of its panel of height() by width entries in the factor.

  std::size_t height() const { return width + below.size(); }
};

/// A shared front of this height is factored on both threads.
inline constexpr std::size_t kLeastHeightForTwo = 256;

struct Elimination {
  std::vector<std::uint32_t> rank;  ///< When each unknown is eliminated.
  std::vector<Front> fronts;        ///< Children come straight before their parent's turn.
  std::vector<std::size_t> slots;   ///< Where each of the given positions lies in the factor.
  /// The fronts before this one and the unshared ones from it on are independent halves of the
  /// work. If it is 0, all fronts are shared.
  std::size_t split = 0;
  std::size_t factor_size = 0;
  double operations = 0;  ///< Multiplications of nonzeros in one factorisation.
};

/// Positions may repeat. The order is approximate minimum degree. That rule can be misled into
/// taking early the unknowns that tie many blocks together, so `links` are also tried last. `poll`
/// may throw.
Elimination plan_elimination(
    std::size_t size, std::span<const Position> positions,
    std::span<const std::uint32_t> links = {}, const std::function<void()>& poll = [] {});

}  // namespace duelfield
