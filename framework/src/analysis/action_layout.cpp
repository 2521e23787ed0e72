#include "analysis/action_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "base/json.hpp"
#include "base/names.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

using Columns = std::vector<std::size_t>;

/// Enough rows to tell which of several readings of a table makes sense.
constexpr std::size_t kTrialRows = 100;
/// With more columns to spare than this, trying every reading is too slow, and headers must decide.
constexpr std::size_t kMostSpareColumns = 100;
constexpr std::size_t kHeadersShown = 4;

bool holds_json(const Value& cell) {
  return cell.is_text() && (cell.spelling().starts_with('[') || cell.spelling().starts_with('{'));
}

bool is_data(const Value& cell) { return !cell.is_null() && (holds_json(cell) || !is_label(cell)); }

/// Whether the numbers of a row count up from 0 or 1, as they do in a header of bare numbers.
bool counts_up(const Value& row) {
  std::vector<double> numbers;
  for (const Value& cell : row) {
    if (cell.is_number()) {
      numbers.push_back(cell.number());
    }
  }
  const auto is_gap = [](double a, double b) { return b != a + 1; };
  return numbers.size() > 1 && (numbers[0] == 0 || numbers[0] == 1) &&
         std::ranges::adjacent_find(numbers, is_gap) == numbers.end();
}

class LayoutFinder {
 public:
  LayoutFinder(const Instance& game, int player, const Table& table)
      : game_(game), player_(player), table_(table), shape_(action_shape(game, player)) {}

  ActionLayout find() {
    layout_.spread = shape_.spread;
    layout_.action = named_columns();
    layout_.has_header = !layout_.action.empty() || starts_with_header();
    Columns others;
    Columns probabilities;
    for (std::size_t column = 0; column < table_.width(); ++column) {
      if (!is_action(column)) {
        (heading(column) == "probability" ? probabilities : others).push_back(column);
      }
    }
    if (probabilities.size() > 1) {
      refuse("two columns are headed 'probability'");
    }
    if (!probabilities.empty()) {
      layout_.probability = probabilities.front();
    }
    if (layout_.action.empty()) {
      layout_.action = numbered_columns(others);
    }
    if (layout_.action.empty()) {
      layout_.action = columns_by_contents(others);
      check_against_known_headers();
    }
    std::ranges::copy_if(others, std::back_inserter(layout_.ignored),
                         [&](std::size_t column) { return !is_action(column); });
    return layout_;
  }

 private:
  std::size_t width() const { return shape_.headers.size(); }
  const Value& top() const { return table_.rows.front(); }
  std::span<const Value> body() const {
    return std::span(table_.rows).subspan(layout_.has_header ? 1 : 0);
  }
  std::string heading(std::size_t column) const {
    return layout_.has_header ? folded(top()[column].text()) : "";
  }
  bool is_action(std::size_t column) const {
    return std::ranges::find(layout_.action, column) != layout_.action.end();
  }
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(place(table_.source, top().line()), cause);
  }

  std::string advice() const {
    std::vector<std::string> shown = shape_.headers;
    if (shown.size() > kHeadersShown) {
      shown.resize(kHeadersShown);
      shown.back() = "...";
    }
    return fmt::format("head the action's {} '{}'", counted(width(), "column"),
                       joined(shown, "', '"));
  }

  /// The columns under the game's own headers, in any order; or the one that holds whole actions.
  Columns named_columns() {
    std::multimap<std::string, std::size_t> unclaimed;
    for (std::size_t column = 0; column < table_.width(); ++column) {
      unclaimed.emplace(folded(top()[column].text()), column);
    }
    const auto whole = unclaimed.find(kActionColumn);
    const Columns whole_column = whole == unclaimed.end() ? Columns{} : Columns{whole->second};
    Columns columns;
    for (const std::string& header : shape_.headers) {
      const auto [first, last] = unclaimed.equal_range(folded(header));
      if (first == last) {
        layout_.spread = shape_.spread && whole_column.empty();
        return whole_column;
      }
      columns.push_back(first->second);
      unclaimed.erase(first);
    }
    if (top_is_data() && !std::ranges::is_sorted(columns)) {
      return {};  // The game's headers are bare numbers, and the first strategy permutes them.
    }
    for (const std::string& header : shape_.headers) {
      if (folded(header) != "probability" && unclaimed.contains(folded(header))) {
        refuse("two columns are headed '" + header + "'");
      }
    }
    return columns;
  }

  bool top_is_data() const {
    return static_cast<std::size_t>(std::ranges::count_if(top(), is_data)) >= width();
  }

  bool is_legal(const Columns& columns, const Value& row) const {
    ActionLayout trial = layout_;
    trial.action = columns;
    try {
      read_row(game_, player_, trial, row);
      return true;
    } catch (const InputError&) {
      return false;
    }
  }

  /// Each run of width() neighbours among `columns`.
  std::vector<Columns> runs_in(const Columns& columns) const {
    std::vector<Columns> runs;
    if (columns.size() > width() + kMostSpareColumns) {
      return runs;
    }
    for (std::size_t first = 0; first + width() <= columns.size(); ++first) {
      runs.emplace_back(&columns[first], &columns[first] + width());
    }
    return runs;
  }

  bool starts_with_header() const {
    if (std::ranges::any_of(top(),
                            [](auto& cell) { return folded(cell.text()) == "probability"; })) {
      return true;
    }
    if (counts_up(top()) && top()[0].is_null() && table_.rows.back()[0].is_number()) {
      return true;  // Numbered columns beside numbered rows, as pandas writes them.
    }
    Columns all(table_.width());
    std::iota(all.begin(), all.end(), 0);
    if (std::ranges::any_of(runs_in(all), [&](auto& run) { return is_legal(run, top()); })) {
      return false;
    }
    const auto data = static_cast<std::size_t>(std::ranges::count_if(top(), is_data));
    const auto names = static_cast<std::size_t>(std::ranges::count_if(top(), is_label));
    // Bare numbers alone are read as a strategy, and reported if it is illegal.
    return data == 0 || (data < width() ? names >= width() : names > 0 && counts_up(top()));
  }

  /// The one family of headers such as "Castle 1" to "Castle 10" that has the action's width.
  Columns numbered_columns(const Columns& candidates) const {
    std::map<std::string, std::map<std::pair<std::size_t, std::string>, std::size_t>> families;
    for (const std::size_t column : candidates) {
      const std::string name = heading(column);
      const std::size_t stem = name.find_last_not_of("0123456789") + 1;
      if (stem < name.size()) {
        families[name.substr(0, stem)][{name.size(), name}] = column;  // Shorter numbers first.
      }
    }
    std::erase_if(families, [&](const auto& family) { return family.second.size() != width(); });
    Columns columns;
    if (width() > 1 && families.size() == 1) {
      for (const auto& [number, column] : families.begin()->second) {
        columns.push_back(column);
      }
    }
    return columns;
  }

  Columns columns_by_contents(Columns candidates) const {
    if (candidates.size() < width()) {
      refuse(fmt::format("an action takes {}, and the table has {}", counted(width(), "column"),
                         candidates.size()));
    }
    if (!shape_.textual) {
      candidates = without_comments(std::move(candidates));
    }
    if (candidates.size() == width()) {
      return candidates;
    }
    const auto trial = body().first(std::min(body().size(), kTrialRows));
    std::vector<Columns> readings = runs_in(candidates);
    std::erase_if(readings, [&](const Columns& run) {
      const auto legal =
          std::ranges::count_if(trial, [&](auto& row) { return is_legal(run, row); });
      return 2 * static_cast<std::size_t>(legal) <= trial.size();
    });
    if (readings.size() != 1) {
      refuse(fmt::format("an action takes {}, but {} could be part of it; remove the others, or {}",
                         counted(width(), "column"), candidates.size(), advice()));
    }
    return readings.front();
  }

  /// Drops the columns that are mostly words or blanks, for as long as enough others remain.
  Columns without_comments(Columns candidates) const {
    std::vector<std::size_t> data(table_.width());
    for (const Value& row : body()) {
      for (const std::size_t column : candidates) {
        data[column] += is_data(row[column]) ? 1 : 0;
      }
    }
    std::ranges::stable_sort(candidates, std::greater{}, [&](auto column) { return data[column]; });
    while (candidates.size() > width() && 2 * data[candidates.back()] <= body().size()) {
      candidates.pop_back();
    }
    std::ranges::sort(candidates);
    return candidates;
  }

  /// With one header misspelt and the rest in another order, reading by position would be wrong.
  void check_against_known_headers() const {
    std::map<std::string, std::size_t> positions;
    for (std::size_t position = 0; position < width(); ++position) {
      positions.emplace(folded(shape_.headers[position]), position);
    }
    for (std::size_t position = 0; position < width() && layout_.has_header; ++position) {
      const std::string name = heading(layout_.action[position]);
      if (positions.contains(name) && name != folded(shape_.headers[position])) {
        refuse(fmt::format("the column '{}' stands where '{}' is expected; {}",
                           top()[layout_.action[position]].text(), shape_.headers[position],
                           advice()));
      }
    }
  }

  const Instance& game_;
  int player_;
  const Table& table_;
  ActionShape shape_;
  ActionLayout layout_;
};

}  // namespace

ActionShape action_shape(const Instance& game, int player) {
  const std::vector<double> indifferent(game.dimension(player));
  const Value specimen =
      game.write_action(player, game.best_response(player, indifferent, game.scale()).action);
  const auto is_scalar = [](const Value& item) { return !item.is_list() && !item.is_map(); };
  if (!specimen.is_list() || specimen.size() == 0 || !std::ranges::all_of(specimen, is_scalar)) {
    return {false, specimen.is_text(), {kActionColumn}};
  }
  ActionShape shape{true, std::ranges::any_of(specimen, &Value::is_text), {}};
  const Value names = game.column_names(player);
  for (std::size_t i = 0; i < specimen.size(); ++i) {
    shape.headers.push_back(names.size() == specimen.size() ? names[i].text()
                                                            : fmt::format("action_{}", i));
  }
  return shape;
}

ActionLayout find_layout(const Instance& game, int player, const Table& table) {
  return LayoutFinder(game, player, table).find();
}

Action read_row(const Instance& game, int player, const ActionLayout& layout, const Value& row) {
  if (!layout.spread) {
    const Value& cell = row[layout.action.front()];
    return game.read_action(player, holds_json(cell) ? parse_json(cell.text(), "its JSON") : cell);
  }
  Value written = Value::list();
  for (const std::size_t column : layout.action) {
    written.push_back(row[column]);
  }
  return game.read_action(player, written);
}

}  // namespace duelfield
