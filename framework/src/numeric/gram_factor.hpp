#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace duelfield {

/// The upper triangular R with R' R = V' V, for a matrix V that gains and loses columns. Each
/// change takes quadratic time.
class GramFactor {
 public:
  std::size_t size() const { return rows_.size(); }

  /// Adds a column, given its products with the present ones and with itself. Refuses one that
  /// depends on the others, up to rounding.
  bool append(std::vector<double> products, double square);
  /// Drops a column. `rotated` is some inverse(R') b, and stays so for b without that entry.
  void remove(std::size_t column, std::vector<double>& rotated);
  double last_pivot() const { return rows_.back().front(); }

  /// vector = inverse(R') vector.
  void solve_transposed(std::span<double> vector) const;
  /// vector = inverse(R) vector.
  void solve(std::span<double> vector) const;

 private:
  std::vector<std::vector<double>> rows_;  ///< Each from its diagonal entry on.
};

}  // namespace duelfield
