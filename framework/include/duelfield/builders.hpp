#pragma once

#include <duelfield/extensions.h>

#include <cstddef>
#include <duelfield/strategy.hpp>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

namespace duelfield {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// One player's side of a comparison block: some coordinates, each with a score.
class Scores {
 public:
  /// Coordinates first, first + 1, ... with the scores 0, 1, ...
  static Scores ascending(std::size_t first, std::size_t count) { return {count, first, {}, {}}; }
  /// Coordinates first, first + 1, ... with the given scores.
  static Scores from(std::size_t first, std::vector<double> scores) {
    const std::size_t count = scores.size();
    return {count, first, {}, std::move(scores)};
  }
  static Scores of(std::vector<std::size_t> coordinates, std::vector<double> scores) {
    const std::size_t count = scores.size();
    if (coordinates.size() != count) {
      throw std::invalid_argument("a comparison block needs one score per coordinate");
    }
    return {count, 0, std::move(coordinates), std::move(scores)};
  }

  df_scores view() const {
    return {count_, first_, coordinates_.empty() ? nullptr : coordinates_.data(),
            scores_.empty() ? nullptr : scores_.data()};
  }

 private:
  Scores(std::size_t count, std::size_t first, std::vector<std::size_t> coordinates,
         std::vector<double> scores)
      : count_(count),
        first_(first),
        coordinates_(std::move(coordinates)),
        scores_(std::move(scores)) {}

  std::size_t count_;
  std::size_t first_;
  std::vector<std::size_t> coordinates_;
  std::vector<double> scores_;
};

/// Builds the payoff matrix as a sum of blocks; df_matrix_builder describes each.
class MatrixBuilder {
 public:
  explicit MatrixBuilder(df_matrix_builder* host) : host_(host) {}

  void range(double lowest, double highest) { host_->range(host_, lowest, highest); }
  void constant(double value) { host_->constant(host_, value); }
  std::size_t table(std::size_t rows, std::size_t columns, const std::vector<double>& entries) {
    if (entries.size() != rows * columns) {
      throw std::invalid_argument("a table needs rows * columns entries");
    }
    return host_->table(host_, rows, columns, entries.data());
  }
  void dense(double weight, std::size_t table, std::size_t first_row = 0,
             std::size_t first_column = 0) {
    host_->dense(host_, weight, table, first_row, first_column);
  }
  void entry(std::size_t row, std::size_t column, double value) {
    host_->sparse(host_, 1, &row, &column, &value);
  }
  void comparison(double weight, const Scores& rows, const Scores& columns) {
    const df_scores row_side = rows.view();
    const df_scores column_side = columns.view();
    host_->comparison(host_, weight, &row_side, &column_side);
  }

 private:
  df_matrix_builder* host_;
};

/// Builds a polyhedron over the embedding's coordinates and any extra variables. Every variable is
/// non-negative until `bounds` says otherwise.
class ConstraintBuilder {
 public:
  explicit ConstraintBuilder(df_constraint_builder* host) : host_(host) {}

  /// Returns the index of the first new variable.
  std::size_t variables(std::size_t count) { return host_->variables(host_, count); }
  void bounds(std::size_t variable, double lower, double upper) {
    host_->bounds(host_, variable, lower, upper);
  }
  void between(const SparseVector& terms, double lower, double upper) {
    std::vector<std::size_t> indices;
    std::vector<double> coefficients;
    for (const Coordinate& term : terms) {
      indices.push_back(term.index);
      coefficients.push_back(term.value);
    }
    host_->row(host_, terms.size(), indices.data(), coefficients.data(), lower, upper);
  }
  void equal(const SparseVector& terms, double value) { between(terms, value, value); }
  void at_most(const SparseVector& terms, double value) { between(terms, -kInfinity, value); }
  void at_least(const SparseVector& terms, double value) { between(terms, value, kInfinity); }

 private:
  df_constraint_builder* host_;
};

}  // namespace duelfield
