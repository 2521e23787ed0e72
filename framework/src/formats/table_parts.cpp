#include "formats/table_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

/// Titles that look like rows of the table may still stand above the header.
constexpr std::size_t kLowestHeader = 20;

Value row_of(std::vector<Value> cells, const Value& original) {
  Value row = Value::list(std::move(cells));
  row.set_line(original.line());
  return row;
}

[[noreturn]] void refuse_column(const Table& table, const Value& header, const std::string& name) {
  std::vector<std::string> names = header.texts();
  std::erase(names, "");
  const bool has_names = std::any_of(header.begin(), header.end(), is_label);
  throw InputError(place(table.source, header.line()),
                   has_names ? unknown_name("column", name, names)
                             : fmt::format("there is no header row to name the column '{}'", name));
}

std::size_t find_header(const Table& table, const std::vector<std::string>& names) {
  std::size_t best = 0;
  std::ptrdiff_t most = 0;
  for (std::size_t row = 0; row < std::min(table.rows.size(), kLowestHeader); ++row) {
    const auto found = std::count_if(names.begin(), names.end(), [&](const std::string& name) {
      return find_column(table, table.rows[row], name).has_value();
    });
    // In a single column, a title cannot be told from the header, and may say the same.
    if (found > most || (found == most && found > 0 && row == best + 1 && table.width() == 1)) {
      best = row;
      most = found;
    }
  }
  return best;
}

/// A cell beyond the header most often means an unquoted comma, which shifts the others.
void refuse_overhang(const Table& table, const Value& header, const Value& row) {
  for (std::size_t column = table.width(); column-- > 0 && header[column].is_null();) {
    if (!row[column].is_null()) {
      throw InputError(place(table.source, row.line()),
                       fmt::format("the cell {} has no header above it; name its column, or quote "
                                   "cells that hold a comma",
                                   row[column].brief()));
    }
  }
}

void refuse_total(const Table& table, const Value& cell, const char* what) {
  std::string text = cell.is_text() ? folded(cell.spelling()) : "";
  std::erase(text, ':');
  if (text == "total" || text == "totals" || text == "grand total" || text == "sum") {
    throw InputError(place(table.source, cell.line()),
                     fmt::format("the last {}, {}, looks like a total; delete it, or move it if it "
                                 "is data",
                                 what, cell.brief()));
  }
}

void refuse_total_row(const Table& table) {
  for (const Value& cell : table.rows.back()) {
    refuse_total(table, cell, "row");
  }
}

/// In a single column, only an empty row tells a title from the header, and the header from a
/// mistyped number.
std::size_t titles_above_one_column(const Table& table) {
  const auto is_name = [](const Value& row) { return is_label(row[0]); };
  const auto names =
      static_cast<std::size_t>(std::ranges::find_if_not(table.rows, is_name) - table.rows.begin());
  if (table.width() > 1 || names < 2 || names == table.rows.size()) {
    return 0;
  }
  const Value& header = table.rows[names - 1];
  const bool stands_apart = header.line() > table.rows[names - 2].line() + 1 &&
                            table.rows[names].line() == header.line() + 1;
  const bool has_digit = header[0].text().find_first_of("0123456789") != std::string::npos;
  return stands_apart && !has_digit ? names - 1 : 0;
}

/// The numbers of a single column that was split at its decimal commas, if that is what it is.
std::optional<std::vector<Value>> rejoined(const Table& table, const std::string& name) {
  if (table.width() != 2 || table.title.empty() || folded(table.title) != folded(name)) {
    return std::nullopt;
  }
  std::vector<Value> rows;
  for (const Value& row : table.rows) {
    const std::vector<std::string> parts = row.texts();
    const std::string text = parts[1].empty() ? parts[0] : joined(parts, ",");
    const auto number = parse_grouped_number(text, ',');
    if (!number) {
      return std::nullopt;
    }
    Value cell = spelled_number(*number, text);
    cell.set_line(row.line());
    rows.push_back(row_of({cell}, row));
  }
  return rows;
}

/// Names, or the numbers 0, 1, 2, ... or 1, 2, 3, ... where `may_count`.
bool are_labels(const std::vector<Value>& cells, bool may_count) {
  bool counts = may_count && !cells.empty() && (cells[0] == Value(0) || cells[0] == Value(1));
  for (std::size_t i = 1; counts && i < cells.size(); ++i) {
    counts = cells[i] == Value(cells[i - 1].number() + 1);
  }
  return counts || (!cells.empty() && std::all_of(cells.begin(), cells.end(), is_label));
}

}  // namespace

std::vector<Value> named_columns(const Table& table, const std::vector<std::string>& names) {
  if (auto rows = names.size() == 1 ? rejoined(table, names.front()) : std::nullopt) {
    return *std::move(rows);
  }
  const std::size_t top = find_header(table, names);
  const Value& header = table.rows[top];
  std::vector<std::size_t> columns;
  for (const std::string& name : names) {
    const auto column = find_column(table, header, name);
    if (!column) {
      refuse_column(table, header, name);
    }
    if (std::find(columns.begin(), columns.end(), *column) != columns.end()) {
      throw InputError(table.source, fmt::format("the column '{}' is asked for twice", name));
    }
    columns.push_back(*column);
  }
  if (top + 1 == table.rows.size()) {
    throw InputError(place(table.source, header.line()), "there are no rows below the header");
  }
  refuse_total_row(table);
  std::vector<Value> rows;
  for (std::size_t i = top + 1; i < table.rows.size(); ++i) {
    refuse_overhang(table, header, table.rows[i]);
    std::vector<Value> cells;
    for (const std::size_t column : columns) {
      cells.push_back(table.rows[i][column]);
    }
    rows.push_back(row_of(std::move(cells), table.rows[i]));
  }
  return rows;
}

std::vector<Value> without_labels(const Table& table) {
  if (const std::size_t titles = titles_above_one_column(table); titles > 0) {
    return {table.rows.begin() + static_cast<std::ptrdiff_t>(titles) + 1, table.rows.end()};
  }
  const Value& corner = table.rows[0].items()[0];
  const bool corner_is_free = corner.is_null() || is_label(corner);
  const std::vector<Value> across(table.rows[0].begin() + 1, table.rows[0].end());
  std::vector<Value> down;
  for (std::size_t i = 1; i < table.rows.size(); ++i) {
    down.push_back(table.rows[i].items()[0]);
  }
  const bool names_down = are_labels(down, false);
  const bool names_across = are_labels(across, false);
  // Numbers are labels only where nothing else explains the corner.
  const bool counts_down = are_labels(down, corner.is_null() || !names_across);
  const bool counts_across = are_labels(across, corner.is_null() || !names_down);
  const bool has_both = counts_down && counts_across;
  const bool has_header =
      corner_is_free && !down.empty() && (across.empty() || names_across || has_both);
  const bool has_margin =
      corner_is_free && !across.empty() && (down.empty() || names_down || has_both);
  if (has_margin) {
    refuse_total_row(table);
  }
  if (has_header && across.size() > (has_margin ? 1U : 0U)) {
    refuse_total(table, across.back(), "column");
  }
  std::vector<Value> rows;
  for (std::size_t i = has_header ? 1 : 0; i < table.rows.size(); ++i) {
    const Value& row = table.rows[i];
    rows.push_back(has_margin ? row_of({row.begin() + 1, row.end()}, row) : row);
  }
  return rows;
}

}  // namespace duelfield
