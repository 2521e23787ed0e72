// Shortest augmenting paths (Jonker and Volgenant, 1987), for columns that hold several rows.
//
// Each column has a price, which is 0 until it is full, and every assigned row is in a column that
// maximises its gain less the price. That invariant makes a complete assignment optimal. A free row
// joins along the path that loses least, found by Dijkstra's method, and prices then rise just
// enough to restore it.
#pragma once

#include <cmath>
#include <cstddef>
#include <duelfield/strategy.hpp>
#include <limits>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace duelfield::kit::detail {

template <class Number>
class AugmentingPaths {
 public:
  /// `gains` is row-major. In floating point, a gain of minus infinity forbids its pair. Each
  /// column has room for at least one row, and all of them together for every row.
  AugmentingPaths(const Number* gains, std::size_t rows, const std::vector<std::size_t>& room)
      : gains_(gains),
        room_(room),
        column_of_(rows, kNone),
        next_row_(rows, kNone),
        first_row_(room.size(), kNone),
        price_(room.size(), Number(0)),
        loss_(price_),
        reached_from_(room.size()),
        columns_(room.size()) {}

  /// The column of each row, or nothing if every assignment is forbidden.
  std::optional<Action> assign() {
    for (std::size_t row = 0; row < column_of_.size(); ++row) {
      std::size_t open = columns_.size();
      const std::size_t column = search_from(row, open);
      if (column == kNone) {
        return std::nullopt;
      }
      for (std::size_t i = open + 1; i < columns_.size(); ++i) {
        price_[columns_[i]] += loss_[column] - loss_[columns_[i]];
      }
      augment(column);
    }
    return Action(column_of_.begin(), column_of_.end());
  }

 private:
  static constexpr std::size_t kNone = std::numeric_limits<std::size_t>::max();

  /// Returns the nearest column with room. It ends up in columns_[open], before those on the way.
  std::size_t search_from(std::size_t free_row, std::size_t& open) {
    for (std::size_t nearest = extend<true>(free_row, Number(0), open);;) {
      const std::size_t column = columns_[nearest];
      std::swap(columns_[nearest], columns_[--open]);
      if constexpr (std::is_floating_point_v<Number>) {
        if (std::isinf(loss_[column])) {
          return kNone;
        }
      }
      if (room_[column] > 0) {
        return column;
      }
      for (std::size_t row = first_row_[column]; row != kNone; row = next_row_[row]) {
        const Number& held = gains_[row * columns_.size() + column];
        nearest = extend<false>(row, loss_[column] + (held - price_[column]), open);
      }
    }
  }

  /// Leads the paths through `row`, and returns the place in columns_ of the nearest open column.
  template <bool kIsFirst>
  std::size_t extend(std::size_t row, const Number offset, std::size_t open) {
    const Number* const gain = gains_ + row * columns_.size();
    const std::size_t* const room = room_.data();
    std::size_t* const reached_from = reached_from_.data();
    std::size_t nearest = 0;
    // Any bound from above will do, and a constant spares the loop a wait for memory.
    Number least;
    if constexpr (std::is_floating_point_v<Number>) {
      least = std::numeric_limits<Number>::infinity();
    } else {
      least = kIsFirst ? Number(price_[0] - gain[0]) : loss_[columns_[0]];
    }
    for (std::size_t i = 0; i < open; ++i) {
      const std::size_t column = kIsFirst ? columns_[i] = i : columns_[i];
      const Number through_row = offset - (gain[column] - price_[column]);
      if (kIsFirst || through_row < loss_[column]) {
        loss_[column] = through_row;
        reached_from[column] = row;
      }
      // A tie goes to a column with room, which ends the search.
      if (loss_[column] <= least && (loss_[column] < least || room[column] > 0)) {
        least = loss_[column];
        nearest = i;
      }
    }
    return nearest;
  }

  /// Moves each row on the path that ends in `column` one step along it.
  void augment(std::size_t column) {
    --room_[column];
    while (column != kNone) {
      const std::size_t row = reached_from_[column];
      const std::size_t left = std::exchange(column_of_[row], column);
      if (left != kNone) {
        std::size_t* link = &first_row_[left];
        while (*link != row) {
          link = &next_row_[*link];
        }
        *link = next_row_[row];
      }
      next_row_[row] = std::exchange(first_row_[column], row);
      column = left;
    }
  }

  const Number* gains_;
  std::vector<std::size_t> room_;  ///< What is left of each column's.
  std::vector<std::size_t> column_of_;
  std::vector<std::size_t> next_row_;  ///< With first_row_, a linked list of each column's rows.
  std::vector<std::size_t> first_row_;
  std::vector<Number> price_;

  // One search.
  std::vector<Number> loss_;
  std::vector<std::size_t> reached_from_;
  std::vector<std::size_t> columns_;  ///< The open ones first.
};

}  // namespace duelfield::kit::detail
