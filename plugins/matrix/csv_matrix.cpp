#include <algorithm>
#include <cmath>
#include <duelfield/kit/numbers.hpp>
#include <span>

#include "labelled_matrix.hpp"

namespace duelfield::games {
namespace {

using Cells = std::span<const Value>;

struct Layout {
  bool row_labels = false;
  bool column_labels = false;
};

/// More words than numbers, so that one mistyped entry makes no header. `007` counts for neither.
bool are_labels(Cells cells) {
  const auto is_plain_number = [](const Value& cell) {
    const std::string text = cell.text();
    return cell.is_number() && !(cell.is_integer() && text.size() > 1 && text[0] == '0' &&
                                 text.find_first_not_of("0123456789") == std::string::npos);
  };
  return std::ranges::count_if(cells, kit::is_word) > std::ranges::count_if(cells, is_plain_number);
}

/// 0, 1, 2, ... or 1, 2, 3, ..., which are as likely to be labels as payoffs.
bool counts_up(Cells cells, std::size_t least_length) {
  bool counting = cells.size() >= least_length && (cells[0] == Value(0) || cells[0] == Value(1));
  for (std::size_t i = 1; counting && i < cells.size(); ++i) {
    counting = cells[i] == Value(cells[i - 1].number() + 1);
  }
  return counting;
}

Layout guess_layout(const kit::DataFile& file) {
  const Value& rows = file.rows();
  std::vector<Value> first_column;
  for (const Value& row : rows) {
    first_column.push_back(row[0]);
  }
  const Value& corner = rows[0][0];
  const Cells across = Cells(rows[0].items()).subspan(1);
  const Cells down = Cells(first_column).subspan(1);
  if (across.empty() || down.empty()) {
    return {!across.empty() && kit::is_word(corner), !down.empty() && kit::is_word(corner)};
  }
  if (corner.is_null()) {
    const bool has_names =
        std::ranges::any_of(across, &Value::is_text) || std::ranges::any_of(down, &Value::is_text);
    if (!has_names && !(counts_up(across, 1) && counts_up(down, 1))) {
      file.fail(rows[0].line(),
                "the first cell is empty; fill it in, or set 'labels' to both if the first row "
                "and column are labels");
    }
    return {true, true};
  }
  if (kit::is_word(corner) && counts_up(across, 2) && counts_up(down, 2)) {
    return {true, true};
  }
  Layout layout{are_labels(down), are_labels(across)};
  layout.row_labels |= !layout.column_labels && are_labels(first_column);
  layout.column_labels |= !layout.row_labels && are_labels(rows[0].items());
  if (layout.row_labels && !layout.column_labels && counts_up(across, 3)) {
    file.fail(rows[0].line(),
              "this row could hold labels or payoffs; set 'labels' to both or to rows");
  }
  if (layout.column_labels && !layout.row_labels && counts_up(down, 3)) {
    file.fail(rows[1].line(),
              "the first column could hold labels or payoffs; set 'labels' to both or to columns");
  }
  return layout;
}

/// A spreadsheet's sums would otherwise become one more action.
void refuse_total(const kit::DataFile& file, const std::vector<std::string>& labels, int line,
                  const std::string& what) {
  std::string last = labels.size() > 1 ? kit::lower_case(labels.back()) : "";
  std::erase(last, ':');
  if (last == "total" || last == "totals" || last == "grand total" || last == "sum") {
    file.fail(line, "the last " + what + ", '" + labels.back() +
                        "', looks like a total; delete it, or move it if it is data");
  }
}

}  // namespace

LabelledMatrix read_csv_matrix(const kit::DataFile& file, const std::string& labels) {
  const bool both = labels == "both";
  const Layout layout = labels == "auto"
                            ? guess_layout(file)
                            : Layout{both || labels == "rows", both || labels == "columns"};
  const Value& rows = file.rows();
  const std::size_t width = rows[0].size();
  const std::size_t top = layout.column_labels ? 1 : 0;
  const std::size_t left = layout.row_labels ? 1 : 0;
  if (rows.size() == top || width == left) {
    file.fail(rows[0].line(), "the table has labels but no payoffs");
  }

  LabelledMatrix result;
  // R's write.table leaves out the corner, so its header is one cell short.
  const std::size_t shift = left == 1 && !rows[0][0].is_null() && rows[0][width - 1].is_null();
  for (std::size_t column = left; layout.column_labels && column < width; ++column) {
    result.labels[1].push_back(rows[0][column - shift].text());
  }
  const std::string advice = "; if it is a label, set 'labels' to rows, columns or both";
  for (std::size_t i = top; i < rows.size(); ++i) {
    if (layout.row_labels) {
      result.labels[0].push_back(rows[i][0].text());
    }
    std::vector<Value> entries;
    for (std::size_t column = left; column < width; ++column) {
      const double entry = file.number(rows[i], column, i == 0 || column == 0 ? advice : "");
      if (std::abs(entry) > kit::kMaximumMagnitude) {
        file.fail(rows[i].line(),
                  "a payoff is past the limit of " + number_text(kit::kMaximumMagnitude));
      }
      entries.emplace_back(entry);
    }
    result.payoffs.push_back(Value::list(std::move(entries)));
  }
  refuse_total(file, result.labels[0], rows[rows.size() - 1].line(), "row");
  refuse_total(file, result.labels[1], rows[0].line(), "column");
  return result;
}

}  // namespace duelfield::games
