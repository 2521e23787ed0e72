// A rectangle of payoffs, with player 1 on the rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <duelfield/exact.hpp>
#include <duelfield/kit/names.hpp>
#include <duelfield/kit/numbers.hpp>
#include <duelfield/plugin.hpp>
#include <string>
#include <vector>

namespace duelfield::kit {

/// As many as the host reads from one CSV file.
inline constexpr std::size_t kMaximumTableEntries = 5'000'000;

template <class Number>
struct PayoffTableOf {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<Number> entries;  ///< Row-major.

  Number operator()(std::size_t row, std::size_t column) const {
    return entries[row * columns + column];
  }

  Number middle() const {
    const auto [lowest, highest] = std::minmax_element(entries.begin(), entries.end());
    return *lowest / 2 + *highest / 2;
  }

  /// Whether exchanging the players mirrors each payoff about `centre`.
  bool is_antisymmetric(Number centre) const {
    bool mirrored = rows == columns;
    for (std::size_t row = 0; mirrored && row < rows; ++row) {
      for (std::size_t column = 0; mirrored && column <= row; ++column) {
        mirrored = (*this)(row, column) - centre == centre - (*this)(column, row);
      }
    }
    return mirrored;
  }

  /// For embeddings that sum to 1, where the common offset can go into the constant.
  void build_centred(MatrixBuilderOf<Number>& matrix, Number centre) const {
    std::vector<Number> centred = entries;
    for (Number& entry : centred) {
      entry -= centre;
    }
    matrix.constant(centre);
    matrix.dense(1, matrix.table(rows, columns, centred));
  }

  /// The whole payoff, with its range.
  void build(MatrixBuilderOf<Number>& matrix) const {
    const auto [lowest, highest] = std::minmax_element(entries.begin(), entries.end());
    matrix.range(*lowest, *highest);
    build_centred(matrix, middle());
  }
};
using PayoffTable = PayoffTableOf<double>;

/// Declares a key for read_payoff_table.
inline Parameter payoff_table_parameter(const char* name, const char* help) {
  return Parameter::number(name, help)
      .list()
      .list(1)
      .at_least(-kMaximumMagnitude)
      .at_most(kMaximumMagnitude);
}

template <class Number = double>
PayoffTableOf<Number> read_payoff_table(const Value& parameters, const std::string& key) {
  const Value& rows = parameters[key];
  PayoffTableOf<Number> table{rows.size(), rows[0].size(), {}};
  if (table.columns == 0) {
    throw InputError(item_key(key, 0), "a row needs at least one entry");
  }
  if (table.rows * table.columns > kMaximumTableEntries) {
    throw InputError(key,
                     "is past the limit of " + std::to_string(kMaximumTableEntries) + " entries");
  }
  for (std::size_t row = 0; row < table.rows; ++row) {
    if (rows[row].size() != table.columns) {
      throw InputError(item_key(key, row), "has " + std::to_string(rows[row].size()) +
                                               " entries, but the first row has " +
                                               std::to_string(table.columns));
    }
    for (const Value& entry : rows[row]) {
      table.entries.push_back(as_typed<Number>(entry));
    }
  }
  return table;
}

}  // namespace duelfield::kit
