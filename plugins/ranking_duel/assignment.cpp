// Shortest augmenting paths on a dense table (Jonker and Volgenant, 1987).
//
// Each column has a price, and every assigned row holds a column that maximises its gain less the
// price. That invariant makes a complete assignment optimal. A free row joins along the path that
// loses least, found by Dijkstra's method, and prices then rise just enough to restore it.
#include "assignment.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace duelfield::games {
namespace {

constexpr std::size_t kFree = std::numeric_limits<std::size_t>::max();
constexpr double kUnreached = std::numeric_limits<double>::infinity();

class Assignment {
 public:
  Assignment(std::span<const double> gains, std::size_t size)
      : gains_(gains),
        size_(size),
        column_of_(size, kFree),
        row_of_(size, kFree),
        price_(size),
        loss_(size),
        reached_from_(size),
        columns_(size) {}

  void add(std::size_t row) {
    std::size_t open = size_;
    std::size_t column = search_from(row, open);
    for (std::size_t i = open; i < size_; ++i) {
      price_[columns_[i]] += loss_[column] - loss_[columns_[i]];
    }
    while (column != kFree) {
      row_of_[column] = reached_from_[column];
      column = std::exchange(column_of_[reached_from_[column]], column);
    }
  }

  std::vector<std::size_t> take() { return std::move(column_of_); }

 private:
  /// Returns the nearest free column. The columns settled on the way end up in columns_[open...].
  std::size_t search_from(std::size_t row, std::size_t& open) {
    std::iota(columns_.begin(), columns_.end(), 0);
    std::ranges::fill(loss_, kUnreached);
    double offset = 0;
    while (true) {
      const std::size_t nearest = relax(row, offset, open);
      const std::size_t column = columns_[nearest];
      std::swap(columns_[nearest], columns_[--open]);
      row = row_of_[column];
      if (row == kFree) {
        return column;
      }
      offset = loss_[column] + (gains_[row * size_ + column] - price_[column]);
    }
  }

  /// Extends the paths through `row`, and returns the place in columns_ of the nearest open column.
  std::size_t relax(std::size_t row, double offset, std::size_t open) {
    const double* gain = &gains_[row * size_];
    std::size_t nearest = 0;
    double least = kUnreached;
    for (std::size_t i = 0; i < open; ++i) {
      const std::size_t column = columns_[i];
      const double through_row = offset - (gain[column] - price_[column]);
      if (through_row < loss_[column]) {
        loss_[column] = through_row;
        reached_from_[column] = row;
      }
      // A tie goes to a free column, which ends the search.
      if (loss_[column] <= least && (loss_[column] < least || row_of_[column] == kFree)) {
        least = loss_[column];
        nearest = i;
      }
    }
    return nearest;
  }

  std::span<const double> gains_;
  std::size_t size_;
  std::vector<std::size_t> column_of_;
  std::vector<std::size_t> row_of_;
  std::vector<double> price_;
  std::vector<double> loss_;
  std::vector<std::size_t> reached_from_;
  std::vector<std::size_t> columns_;
};

}  // namespace

std::vector<std::size_t> best_assignment(std::span<const double> gains, std::size_t size) {
  Assignment assignment(gains, size);
  for (std::size_t row = 0; row < size; ++row) {
    assignment.add(row);
  }
  return assignment.take();
}

}  // namespace duelfield::games
