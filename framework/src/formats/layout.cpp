#include "formats/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/cells.hpp"

namespace duelfield {
namespace {

/// Two numbers count up by chance in many a small game; three seldom do.
constexpr std::size_t kTellingCount = 3;

bool rise(Cells cells) {
  return std::ranges::all_of(cells, &Value::is_number) &&
         std::ranges::adjacent_find(cells, std::greater_equal{}, &Value::number) == cells.end();
}

bool ascend(Cells cells) { return std::ranges::all_of(cells, is_numeral) && rise(cells); }

/// Numbers that rise from 0 or more, as prices, doses or codes do along an edge. Round ones count
/// from three on; others only if nothing else in the table rises too. In a game of random payoffs
/// five rise by chance in one row of 120. `is_named` says that a word stands in the corner.
template <class Others>
bool is_axis(Cells cells, bool is_named, const Others& others_rise) {
  constexpr std::size_t kTellingRise = 5;
  if (cells.size() < kTellingCount || !rise(cells) || cells[0].number() < 0) {
    return false;
  }
  const double step = cells[1].number() - cells[0].number();
  const bool even = std::ranges::adjacent_find(cells, [&](const Value& a, const Value& b) {
                      return std::abs(b.number() - a.number() - step) > 1e-9 * step;
                    }) == cells.end();
  const bool round =
      std::ranges::all_of(cells, [](auto& cell) { return std::fmod(cell.number(), 5) == 0; });
  if (is_named && even && step >= 5) {
    return true;
  }
  const std::size_t needed = kTellingRise - (is_named ? 1 : 0) - (even || round ? 1 : 0);
  return cells.size() >= needed && !others_rise();
}

bool is_bracketed(const Value& cell) { return cell.spelling().starts_with('('); }

/// (1), (2), (3), which are also an accountant's -1, -2, -3.
bool count_in_brackets(Cells cells) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].spelling() != fmt::format("({})", i + 1)) {
      return false;
    }
  }
  return cells.size() > 1;
}

class Classifier {
 public:
  Classifier(const Table& table, const TableKeys& keys, Reading& reading)
      : table_(table), keys_(keys), reading_(reading), side_(table.column(0)) {}

  Layout run() {
    layout_ = {keys_.header.value_or(false), keys_.labels.value_or(0)};
    if (layout_.labels >= table_.width()) {
      refuse(0, "the table has labels but no numbers");
    }
    if (has_short_header()) {
      return {true, 1, true};
    }
    if (!keys_.header && !keys_.labels) {
      guess_both();
    } else if (!keys_.header) {
      layout_.header = (layout_.labels > 0 && corner().is_null()) || are_names(headings());
    } else if (!keys_.labels && table_.width() > 1) {
      layout_.labels = (layout_.header && corner().is_null()) || are_names(margin()) ? 1 : 0;
    }
    if (!keys_.header && table_.rows.size() > 1) {
      layout_.header ? judge_header() : judge_first_row();
    }
    if (!keys_.labels && table_.width() > 1 && !margin().empty()) {
      if (layout_.labels == 0) {
        judge_first_column();
      }
      take_labels_after_an_index();
    }
    return layout_;
  }

 private:
  Cells top() const { return table_.rows[0].items(); }
  const Value& corner() const { return side_[0]; }
  Cells across() const { return top().subspan(1); }
  Cells down() const { return Cells(side_).subspan(1); }
  /// The first row and the first column, as far as they lie beside data.
  Cells headings() const { return top().subspan(layout_.labels); }
  Cells margin() const { return layout_.header ? down() : Cells(side_); }
  [[noreturn]] void refuse(std::size_t row, const std::string& message) const {
    reading_.refuse(table_.rows[row].line(), message);
  }

  bool has_short_header() const {
    const Cells filled = top().first(table_.width() - 1);
    if (keys_.header == false || keys_.labels.value_or(1) != 1 || filled.size() < 2 ||
        down().empty() || !top().back().is_null() || std::ranges::any_of(filled, &Value::is_null)) {
      return false;
    }
    const bool is_header = keys_.header || are_names(filled) || counts_up(filled);
    return is_header && (keys_.labels || are_names(down()) || counts_up(down()));
  }

  void guess_both() {
    if (across().empty() || down().empty()) {
      layout_ = {!down().empty() && is_word(corner()),
                 !across().empty() && is_word(corner()) ? 1U : 0U};
    } else if (corner().is_null()) {
      layout_ = has_labels_at_an_empty_corner() ? Layout{true, 1} : Layout{};
    } else if (const bool names_across = are_names(across()), names_down = are_names(down());
               (names_across && names_down) || has_labels_at_a_named_corner(names_across)) {
      layout_ = {true, 1};
    } else if (!is_label(corner()) || (!names_across && !names_down)) {
      layout_.labels = are_names(side_) ? 1 : 0;
      layout_.header = layout_.labels == 0 && are_names(top());
    } else {
      layout_ = {names_across, names_down ? 1U : 0U};
    }
  }

  bool has_labels_at_an_empty_corner() const {
    const auto is_name = [](const Value& cell) {
      return cell.is_text() || (is_bracketed(cell) && cell.is_integer());
    };
    const bool blank_diagonal = table_.rows.size() == table_.width() && is_blank(table_.rows[1][1]);
    const auto is_sound_name = [&](const Value& cell) {
      return is_name(cell) && kind_of(cell) != CellKind::kBroken;
    };
    if (std::ranges::any_of(across(), is_sound_name) ||
        std::ranges::any_of(down(), is_sound_name) ||
        (std::ranges::all_of(across(), is_name) && across().size() > 1) ||
        (counts_up(across()) && counts_up(down()))) {
      return true;
    }
    if (!blank_diagonal || std::ranges::equal(across(), down())) {
      refuse(0,
             "the first cell is empty; fill it in, or set 'labels' to both if the first row and "
             "column are labels, or else to none");
    }
    return false;
  }

  bool has_labels_at_a_named_corner(bool names_across) const {
    if (!is_word(corner())) {
      return false;
    }
    const bool both_count = counts_up(across()) && counts_up(down());
    return (both_count && (across().size() + down().size() > 2 || heads_labels(corner()))) ||
           corner().spelling().find('\\') != std::string::npos ||
           (names_across && std::ranges::all_of(down(), is_label));
  }

  /// The largest size of a number off the first row, or off the first column.
  double largest_beyond(std::size_t first_row, std::size_t first_column) const {
    double largest = 0;
    for (const Value& row : Cells(table_.rows).subspan(first_row)) {
      for (const Value& cell : Cells(row.items()).subspan(first_column)) {
        largest = std::max(largest, cell.is_number() ? std::abs(cell.number()) : 0);
      }
    }
    return largest;
  }

  /// Whether numbers along an edge look like its scale: years, or sizes above all the data.
  static bool stand_out(Cells cells, double largest_other) {
    if (std::ranges::all_of(cells, is_year)) {
      return true;
    }
    return ascend(cells) && cells.size() > 1 &&
           cells[0].number() > largest_other * (cells.size() < kTellingCount ? 2 : 1);
  }

  /// Whether the first row is graded like an axis, in a way that the rows below are not.
  bool is_top_an_axis() const {
    return is_axis(headings(), layout_.labels > 0, [&] {
      return std::ranges::any_of(Cells(table_.rows).subspan(1), [&](const Value& row) {
        return rise(Cells(row.items()).subspan(layout_.labels));
      });
    });
  }

  bool is_side_an_axis(bool stands_apart) const {
    return is_axis(margin(), stands_apart, [&] {
      for (std::size_t column = 1; column < table_.width(); ++column) {
        if (rise(table_.column(column, layout_.header ? 1 : 0))) {
          return true;
        }
      }
      return false;
    });
  }

  void judge_header() {
    const Cells cells = headings();
    // As `5 votes`, or `l2` with a letter for its 1.
    const std::string text = cells[0].text();
    const std::size_t end = text.find_first_not_of("0123456789", text.starts_with('l') ? 1 : 0);
    const bool could_be_an_amount =
        cells.size() == 1 &&
        (text.starts_with('l') ? end == text.npos && text.size() > 1 : end > 0 && end < 4);
    if (!corner().is_null() && !(layout_.labels > 0 && heads_labels(corner())) &&
        !counts_up(cells) && (could_be_an_amount || std::ranges::none_of(cells, is_word))) {
      doubt_header();
    }
    if (layout_.labels == 0 && top().back().is_null() && !keys_.labels) {
      reading_.doubt(table_.rows[0].line(),
                     "the header is one cell short, and the first column is read as data; set "
                     "'labels' to true or false");
    }
  }

  void doubt_header() {
    reading_.doubt(table_.rows[0].line(),
                   fmt::format("the first row ({}) is read as a header, but could be data; set "
                               "'header' to true or false",
                               excerpt(top())));
  }

  /// The numbers of rows and of columns, as several solvers want them above a matrix.
  bool starts_with_its_size() const {
    const auto rows = static_cast<double>(down().size());
    if (table_.width() == 1) {
      return is_numeral(corner()) && corner().number() == rows && down().size() >= kTellingCount;
    }
    if (!is_numeral(top()[0]) || !is_numeral(top()[1]) ||
        !std::ranges::all_of(top().subspan(2), &Value::is_null)) {
      return false;
    }
    const auto fits = [&](double height, double width) {
      return height > 1 && width == static_cast<double>(table_.width()) &&
             (rows == height || rows == 2 * height);
    };
    return fits(top()[0].number(), top()[1].number()) || fits(top()[1].number(), top()[0].number());
  }

  /// The first row was taken for data. It may still be a header of numbers.
  void judge_first_row() {
    const Cells cells = headings();
    if (layout_.labels == 0 && starts_with_its_size()) {
      const std::string advice = fmt::format(
          "the first row ({}) looks like the table's size; set 'skip' to {} if it is, or else "
          "'header' to false",
          excerpt(top().first(std::min<std::size_t>(2, top().size()))), table_.rows[0].line());
      if (table_.width() > 2 || (table_.width() == 2 && table_.gaps().size() < down().size() &&
                                 table_.rows[1].line() > table_.rows[0].line() + 1)) {
        refuse(0, advice);
      }
      return reading_.doubt(table_.rows[0].line(), advice);
    }
    if (!std::ranges::all_of(cells, &Value::is_number)) {
      return;
    }
    const bool counts = ascend(cells) && counts_up(cells) && (cells.size() > 1 || cells[0] == 0);
    const bool is_scale =
        stand_out(cells, largest_beyond(1, layout_.labels)) || count_in_brackets(cells);
    if (layout_.labels == 0) {
      if (is_scale || (counts && (cells[0] == 0 || cells.size() >= kTellingCount)) ||
          is_top_an_axis()) {
        doubt_first_row(table_, reading_);
      }
    } else if (heads_labels(corner()) && (counts || is_scale)) {
      layout_.header = true;
      doubt_header();
    } else if (counts && cells.size() >= kTellingCount) {
      refuse(0, "this row could hold labels or payoffs; set 'header' to true or false");
    } else if (counts || is_scale || heads_labels(corner()) || is_top_an_axis()) {
      doubt_first_row(table_, reading_);
    }
  }

  /// The first column was taken for data. It may still be labels that are numbers.
  void judge_first_column() {
    const Cells cells = margin();
    const std::size_t first = layout_.header ? 1 : 0;
    if (layout_.header && heads_an_index(corner())) {
      layout_.labels = 1;
      return;
    }
    if (cells.size() < 2 || !std::ranges::all_of(cells, &Value::is_number)) {
      return;
    }
    const bool counts = ascend(cells) && counts_up(cells);
    const bool stands_apart = layout_.header && !are_one_family(top());
    const bool is_named = stands_apart && heads_labels(corner());
    if (counts && cells.size() >= kTellingCount && stands_apart) {
      if (!is_named) {
        refuse(first,
               "the first column could hold labels or payoffs; set 'labels' to true or false");
      }
      layout_.labels = 1;
    }
    const bool is_index = counts && (cells.size() >= kTellingCount ||
                                     (table_.width() > 2 && (cells[0] == 0 || stands_apart)));
    if (is_index || (is_named && std::ranges::all_of(cells, is_numeral)) ||
        ((stands_apart || is_year(cells[0])) && stand_out(cells, largest_beyond(first, 1))) ||
        is_side_an_axis(stands_apart) || count_in_brackets(cells)) {
      reading_.doubt(
          table_.rows[first].line(),
          fmt::format(
              "the first column ({}) is read as {}; set 'labels' to true or false", excerpt(cells),
              layout_.labels > 0 ? "labels, but could be data" : "data, but could be labels"));
    }
  }

  /// A table that was saved twice has two indices, and names may follow an index.
  void take_labels_after_an_index() {
    const std::size_t first = layout_.header ? 1 : 0;
    bool after_index = layout_.labels > 0 && std::ranges::all_of(margin(), is_numeral);
    while (after_index && layout_.labels + 1 < table_.width()) {
      after_index = layout_.header && heads_an_index(top()[layout_.labels]);
      if (after_index || std::ranges::all_of(table_.column(layout_.labels, first), is_word)) {
        ++layout_.labels;
      } else if (const std::vector<Value> next = table_.column(layout_.labels, first);
                 next.size() >= kTellingCount && ascend(next) && counts_up(next)) {
        reading_.doubt(table_.rows[first].line(),
                       fmt::format("column {0} ({1}) is read as data, but could be a second index; "
                                   "set 'labels' to {2} or {0}",
                                   layout_.labels + 1, excerpt(next), layout_.labels));
      }
    }
  }

  const Table& table_;
  const TableKeys& keys_;
  Reading& reading_;
  std::vector<Value> side_;
  Layout layout_;
};

}  // namespace

Layout classify(const Table& table, const TableKeys& keys, Reading& reading) {
  const Layout layout = Classifier(table, keys, reading).run();
  if (layout.header && table.rows.size() == 1) {
    reading.refuse(table.rows[0].line(), "there are no rows below the header");
  }
  reading.header_line = layout.header ? table.rows[0].line() : 0;
  return layout;
}

void doubt_first_row(const Table& table, Reading& reading) {
  reading.doubt(table.rows[0].line(),
                fmt::format("the first row ({}) is read as data, but could be a header; set "
                            "'header' to true or false",
                            excerpt(table.rows[0].items())));
}

bool has_default_header(const Table& table) {
  const Cells top = table.rows[0].items();
  const Cells cells = top.subspan(top[0].is_null() ? 1 : 0);
  return table.rows.size() > 1 && cells.size() > 1 && cells[0] == 0 && ascend(cells) &&
         counts_up(cells);
}

}  // namespace duelfield
