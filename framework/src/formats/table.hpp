// The one reader of tables, for CSV and its relatives as people and spreadsheets save them.
#pragma once

#include <cstddef>
#include <duelfield/value.hpp>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace duelfield {

/// A rectangle of cells. Titles above it, empty rows, and empty columns at either side are left
/// out. A header, if there is one, is still among the rows.
struct Table {
  std::string source;  ///< For messages.
  /// Each row is a list of width() cells. A cell is a number, a trimmed text or null; text() gives
  /// any cell as typed. Rows and cells know the line on which they start. A number such as `1,234`
  /// stays a text unless the file shows which mark is its decimal one.
  std::vector<Value> rows;
  /// A line without commas just above rows that commas split. It is a title, or else the header of
  /// a single column of decimal commas; only the name that the user asks for can tell.
  std::string title = {};

  std::size_t width() const { return rows.empty() ? 0 : rows.front().size(); }
};

/// Finds the delimiter (comma, semicolon, tab, bar, or spaces between numbers) and the decimal mark
/// by itself. `text` comes from decode_text. Throws InputError, with source and line, for broken
/// quoting, a table past the limit, or one with no cells.
Table parse_table(std::string_view text, const std::string& source);
Table read_table(const std::filesystem::path& path);

/// Whether a file's name says that it holds a table: .csv, .tsv or .txt, in any case.
bool is_table_name(const std::filesystem::path& path);

/// Whether a cell is a text that could be a name, rather than a number, sound or faulty.
bool is_label(const Value& cell);

/// Why a cell is not a number, as "'1,234' could mean 1234 or 1.234; ...".
std::string why_not_a_number(const Value& cell);

/// The position of `name` in a header row, whatever its case and spacing. Throws InputError if two
/// columns have that name.
std::optional<std::size_t> find_column(const Table& table, const Value& header,
                                       std::string_view name);

}  // namespace duelfield
