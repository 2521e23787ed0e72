#include "formats/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/csv.hpp"
#include "formats/number.hpp"
#include "formats/records.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

struct Row {
  std::vector<Value> cells;  ///< Up to the last that is filled.
  std::size_t fields = 0;    ///< Empty ones included.
  int line = 0;
  bool gap_below = false;
};

[[noreturn]] void refuse_size(const std::string& source, std::size_t limit, const char* unit) {
  throw InputError(source, fmt::format("the table is past the limit of {} {}", limit, unit));
}

/// A pass that stores nothing, so that a table past a limit costs no memory.
void check_size_and_quotes(RecordReader reader, const std::string& source) {
  std::size_t rows = 0;
  std::size_t cells = 0;
  std::size_t pending = 0;
  bool filled = false;
  for (RawField field; reader.next(field);) {
    ++pending;
    if (!field.text.empty()) {
      cells += std::exchange(pending, 0);
      rows += std::exchange(filled, true) ? 0 : 1;
    }
    if (cells > kMaximumTableCells) {
      refuse_size(source, kMaximumTableCells, "cells");
    }
    if (rows > kMaximumTableRows) {
      refuse_size(source, kMaximumTableRows, "rows");
    }
    if (reader.at_record_end()) {
      pending = 0;
      filled = false;
    }
  }
  if (reader.unclosed_line() != 0) {
    throw InputError(place(source, reader.unclosed_line()),
                     "a quote opens here and is not closed at the end of a cell");
  }
}

std::string unescaped(const RawField& field) {
  std::string text;
  for (std::size_t i = 0; i < field.text.size(); ++i) {
    text += field.text[i];
    i += field.quoted && field.text[i] == '"' ? 1 : 0;
  }
  return text.starts_with('\'') && could_be_formula(text) ? text.substr(1) : text;
}

/// Reads cells, and learns from them which mark is the decimal one.
class CellReader {
 public:
  explicit CellReader(char delimiter) : delimiter_(delimiter) {}

  /// A number such as 1,234 or 1.234, which the two marks read differently, stays a text for now.
  Value read(const RawField& field) {
    const auto by_point = parse_grouped_number(field.text, '.');
    const auto by_comma = field.text.find_first_of(".,") == std::string_view::npos
                              ? by_point
                              : parse_grouped_number(field.text, ',');
    saw_point_ = saw_point_ || (by_point && !by_comma);
    saw_comma_ = saw_comma_ || (by_comma && !by_point);
    if (by_point.has_value() != by_comma.has_value() || (by_point && by_point == by_comma)) {
      return spelled_number(by_point ? *by_point : *by_comma, field.text);
    }
    saw_ambiguous_ = saw_ambiguous_ || by_point.has_value();
    return unescaped(field);
  }

  /// Once every cell has been read.
  void settle(Value& cell) const {
    if (!saw_ambiguous_ || !cell.is_text()) {
      return;
    }
    const char mark = decimal_mark(cell.spelling().find(',') != std::string::npos);
    if (const auto number =
            mark != 0 ? parse_grouped_number(cell.spelling(), mark) : std::nullopt) {
      const int line = cell.line();
      cell = spelled_number(*number, cell.spelling());
      cell.set_line(line);
    }
  }

 private:
  /// 0 if the file does not tell.
  char decimal_mark(bool cell_has_comma) const {
    if (saw_point_ && saw_comma_) {
      return 0;
    }
    if (saw_comma_) {
      return cell_has_comma || delimiter_ != ',' ? ',' : 0;
    }
    if (saw_point_) {
      return '.';
    }
    if (delimiter_ == ';') {
      return cell_has_comma ? ',' : 0;
    }
    return cell_has_comma ? 0 : '.';
  }

  char delimiter_;
  bool saw_point_ = false;
  bool saw_comma_ = false;
  bool saw_ambiguous_ = false;
};

std::vector<Row> read_rows(RecordReader reader, char delimiter, const std::string& source) {
  CellReader cells(delimiter);
  std::vector<Row> rows;
  Row row;
  int missing_line = 0;  // In a single column, "" is how CSV writers tell no value from no row.
  for (RawField field; reader.next(field);) {
    row.line = row.fields++ == 0 ? field.line : row.line;
    if (!field.text.empty()) {
      row.cells.resize(row.fields - 1);
      row.cells.push_back(cells.read(field));
      row.cells.back().set_line(field.line);
      if (missing_line != 0 && row.cells.back().is_number()) {
        throw InputError(place(source, missing_line), why_not_a_number({}));
      }
      missing_line = 0;
    } else if (field.quoted && delimiter == kNoDelimiter && !rows.empty()) {
      missing_line = field.line;
    }
    if (reader.at_record_end()) {
      if (!row.cells.empty()) {
        rows.push_back(std::move(row));
      } else if (!rows.empty()) {
        rows.back().gap_below = true;
      }
      row = {};
    }
  }
  for (Row& each : rows) {
    std::for_each(each.cells.begin(), each.cells.end(), [&](Value& cell) { cells.settle(cell); });
  }
  return rows;
}

std::size_t first_filled(const Row& row) {
  const auto found = std::find_if(row.cells.begin(), row.cells.end(),
                                  [](const Value& cell) { return !cell.is_null(); });
  return static_cast<std::size_t>(found - row.cells.begin());
}

bool has_number(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(),
                     [](auto& cell) { return cell.is_number(); });
}

/// Whether `row` stands above a table that is `width` cells wide. A row that could be data with
/// cells missing is no title: to drop it would hide the fault.
bool is_title(const Row& row, const Row& below, std::size_t width) {
  const std::size_t first = first_filled(row);
  if (!is_label(row.cells[first])) {
    return false;
  }
  const bool alone = first + 1 == row.cells.size();
  if (alone && row.cells[first].spelling().starts_with("# ")) {
    return true;
  }
  // A lone cell at the far right is a header, over row labels and one column of data.
  if (row.cells.size() == width) {
    return false;
  }
  const bool above_header = !has_number(below) && below.cells.size() >= width;
  if (row.cells.size() > width) {  // A title with commas, or a header over empty columns.
    return above_header && row.fields != below.fields;
  }
  if (above_header) {
    return true;
  }
  if (has_number(row) && !(row.gap_below && !below.gap_below)) {
    return false;
  }
  const bool could_lack_one_value = first + 2 == width && row.fields >= width &&
                                    below.cells.size() == width && is_label(below.cells[first]);
  return row.gap_below || (alone && !could_lack_one_value) ||
         (below.cells.size() < width && !has_number(below));
}

/// Returns the last title, if no delimiter was on its line.
std::string drop_titles(std::vector<Row>& rows) {
  constexpr std::size_t kMostTitles = 20;
  // The table's width is judged from its second half, which holds no title.
  std::size_t width = 0;
  for (std::size_t i = rows.size() / 2; i < rows.size(); ++i) {
    width = std::max(width, rows[i].cells.size());
  }
  std::size_t titles = 0;
  while (titles + 1 < rows.size() && titles < kMostTitles &&
         is_title(rows[titles], rows[titles + 1], width)) {
    ++titles;
  }
  const bool undivided = titles > 0 && rows[titles - 1].fields == 1;
  std::string last = undivided ? rows[titles - 1].cells.front().text() : "";
  rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(titles));
  return last;
}

Table rectangle_of(std::vector<Row> rows, const std::string& source) {
  std::size_t margin = first_filled(rows.front());
  std::size_t width = 0;
  for (const Row& row : rows) {
    margin = std::min(margin, first_filled(row));
    width = std::max(width, row.cells.size());
  }
  if (rows.size() * width > kMaximumTableCells) {
    refuse_size(source, kMaximumTableCells, "cells");
  }
  Table table{source, {}};
  table.rows.reserve(rows.size());
  for (Row& row : rows) {
    row.cells.resize(width);
    row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(margin));
    row.cells.shrink_to_fit();
    for (Value& cell : row.cells) {
      cell.set_line(cell.is_null() ? row.line : cell.line());
    }
    table.rows.push_back(Value::list(std::move(row.cells)));
    table.rows.back().set_line(row.line);
  }
  return table;
}

}  // namespace

Table parse_table(std::string_view text, const std::string& source) {
  // Excel's way to declare the delimiter: a first line such as "sep=;".
  constexpr std::string_view kDeclaration = "sep=";
  const bool declared =
      text.starts_with(kDeclaration) &&
      text.substr(0, kDeclaration.size() + 2).find('\n') == kDeclaration.size() + 1;
  const char delimiter = declared ? text[kDeclaration.size()] : find_delimiter(text);
  const RecordReader reader(text.substr(declared ? kDeclaration.size() + 2 : 0), delimiter,
                            declared ? 2 : 1);
  check_size_and_quotes(reader, source);
  std::vector<Row> rows = read_rows(reader, delimiter, source);
  if (rows.empty()) {
    throw InputError(source, "the table is empty");
  }
  std::string title = drop_titles(rows);
  Table table = rectangle_of(std::move(rows), source);
  table.title = delimiter == ',' ? std::move(title) : "";
  return table;
}

Table read_table(const std::filesystem::path& path) {
  return parse_table(read_text(path), path.string());
}

bool is_table_name(const std::filesystem::path& path) {
  const std::string extension = folded(path.extension().string());
  return extension == ".csv" || extension == ".tsv" || extension == ".txt";
}

bool is_label(const Value& cell) {
  if (!cell.is_text()) {
    return false;
  }
  constexpr std::array kFailedNumbers = {"nan",       "inf",   "-inf", "infinity",
                                         "-infinity", "n/a",   "#n/a", "#div/0!",
                                         "#value!",   "#ref!", "#num!"};
  const std::string text = folded(cell.spelling());
  const auto holds_only = [&](const char* allowed) {
    return text.find_first_not_of(allowed) == std::string::npos;
  };
  const bool has_digit = text.find_first_of("0123456789") != std::string::npos;
  const bool is_allocation = holds_only("0123456789-") && !text.ends_with('-');  // As 2-0-1.
  const bool is_mistyped =
      holds_only("0123456789.,+-/%e$ ") && !text.starts_with('e') && !is_allocation;
  const bool is_bookkeepers_minus = holds_only("(0123456789.)");
  return !(has_digit && (is_mistyped || is_bookkeepers_minus)) &&
         std::find(kFailedNumbers.begin(), kFailedNumbers.end(), text) == kFailedNumbers.end();
}

std::string why_not_a_number(const Value& cell) {
  if (cell.is_null()) {
    return "expected a number, but the cell is empty";
  }
  const auto by_point = parse_grouped_number(cell.text(), '.');
  const auto by_comma = parse_grouped_number(cell.text(), ',');
  if (by_point && by_comma) {
    return fmt::format(
        "{} could mean {} or {}; leave out thousands separators, or add a decimal place",
        cell.brief(), number_text(*by_point), number_text(*by_comma));
  }
  return "expected a number, got " + cell.brief();
}

std::optional<std::size_t> find_column(const Table& table, const Value& header,
                                       std::string_view name) {
  const std::string wanted = folded(name);
  std::vector<std::size_t> alike;
  std::vector<std::size_t> exact;
  for (std::size_t column = 0; column < header.size(); ++column) {
    const std::string text = header[column].text();
    if (folded(text) == wanted) {
      (text == name ? exact : alike).push_back(column);
    }
  }
  const std::vector<std::size_t>& found = exact.empty() ? alike : exact;
  if (found.size() > 1) {
    throw InputError(
        place(table.source, header.line()),
        fmt::format("columns {} and {} are both named '{}'", found[0] + 1, found[1] + 1, name));
  }
  return found.empty() ? std::nullopt : std::optional(found.front());
}

}  // namespace duelfield
