// The classifier: where a table's header and labels end and its data begin.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/table.hpp"

namespace duelfield {

struct Layout {
  bool header = false;
  std::size_t labels = 0;  ///< Columns at the left.
  /// The header has no cell above the labels, and so stands one column to the left, as R writes it.
  bool header_is_short = false;
};

/// Of a table of numbers. Guesses what `keys` leave open, and notes its doubts in `reading`. Throws
/// InputError if the cells contradict each other.
Layout classify(const Table& table, const TableKeys& keys, Reading& reading);

/// Warns that the first row, which is read as data, looks like a header.
void doubt_first_row(const Table& table, Reading& reading);
/// Whether the first row is 0, 1, 2, ..., which pandas writes above columns that have no names.
bool has_default_header(const Table& table);

/// Columns that a user names.
struct Selection {
  std::vector<std::size_t> columns;
  std::size_t first_row = 0;  ///< Of the data.
};

/// Finds the header that has these names. Once `keys` say whether there is a header, a number is
/// also a position, from 1. Throws InputError if a column is missing, or there are no data.
Selection select_columns(const Table& table, const std::vector<Value>& names, const TableKeys& keys,
                         Reading& reading);

/// The position of `name` in a header row, whatever its case and spacing. Throws InputError if two
/// columns have that name.
std::optional<std::size_t> find_column(const Table& table, const Value& header,
                                       std::string_view name);

}  // namespace duelfield
