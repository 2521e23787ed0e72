#include <algorithm>
#include <duelfield/views.hpp>
#include <functional>
#include <map>
#include <numeric>

#include "report/excerpt.hpp"
#include "report/views.hpp"

namespace duelfield {
namespace {

/// A heat map is built whole before it is binned, so its size needs a bound.
constexpr std::size_t kMostGridCells = 2'000'000;
/// Each bar needs room for its name.
constexpr std::size_t kMostNamedBars = 30;

/// Numbers in their order, then texts in theirs.
struct LabelOrder {
  bool operator()(const Value& a, const Value& b) const {
    if (a.is_number() != b.is_number()) {
      return a.is_number();
    }
    return a.is_number() ? a.number() < b.number() : a.spelling() < b.spelling();
  }
};
template <class T>
using ByLabel = std::map<Value, T, LabelOrder>;

bool is_scalar(const Value& value) { return !value.is_list() && !value.is_map(); }

/// The likeliest labels, in their own order if all fit.
Value bars(const std::string& title, const std::string& axis, const ByLabel<double>& chances) {
  std::vector<std::pair<Value, double>> sorted(chances.begin(), chances.end());
  const bool cut = sorted.size() > kMostNamedBars && !sorted.back().first.is_number();
  if (cut) {
    std::stable_sort(sorted.begin(), sorted.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    sorted.resize(kMostNamedBars);
  }
  Value labels = Value::list();
  std::vector<double> probabilities;
  for (const auto& [label, probability] : sorted) {
    labels.push_back(label);
    probabilities.push_back(probability);
  }
  const std::string remark = cut ? " (the " + std::to_string(sorted.size()) + " likeliest)" : "";
  return distribution_view(title + remark, {axis, labels}, probabilities);
}

Axis positions_axis(const Entries& entries, std::size_t length) {
  std::vector<std::size_t> positions(length);
  std::iota(positions.begin(), positions.end(), 0);
  return entries.names.size() == length ? Axis{"Part of the action", entries.names}
                                        : Axis{"Position in the action", positions};
}

/// For actions that are lists of numbers, all of one length; otherwise null.
Value mean_entries(const std::vector<Play>& strategy, const Entries& entries) {
  std::vector<double> means(strategy.front().action.size());
  for (const auto& [probability, action] : strategy) {
    if (!action.is_list() || action.size() != means.size() || means.empty() ||
        !std::all_of(action.begin(), action.end(), std::mem_fn(&Value::is_number))) {
      return {};
    }
    for (std::size_t position = 0; position < means.size(); ++position) {
      means[position] += probability * action[position].number();
    }
  }
  Value view = distribution_view("The mean action", positions_axis(entries, means.size()), means);
  view.set("y_title", "Mean");
  return view;
}

/// For actions that are flat lists of one length; otherwise null.
Value entries_by_position(const std::vector<Play>& strategy, const Entries& described) {
  const std::size_t length = strategy.front().action.size();
  ByLabel<std::size_t> columns;
  for (const auto& [probability, action] : strategy) {
    if (!action.is_list() || action.size() != length ||
        !std::all_of(action.begin(), action.end(), is_scalar)) {
      return {};
    }
    for (const Value& entry : action) {
      columns.emplace(label_of(entry), 0);
    }
  }
  if (length == 0 || length * columns.size() > kMostGridCells) {
    return {};
  }
  Value entries = Value::list();
  for (auto& [entry, column] : columns) {
    column = entries.size();
    entries.push_back(entry);
  }
  std::vector<std::vector<double>> chances(length, std::vector<double>(columns.size()));
  for (const auto& [probability, action] : strategy) {
    for (std::size_t position = 0; position < length; ++position) {
      chances[position][columns.at(label_of(action[position]))] += probability;
    }
  }
  return heatmap_view("Entries of the action", {"Entry", entries},
                      positions_axis(described, length), chances);
}

/// How likely the action is to hold each item, where it is a list or a map; otherwise null.
Value items_included(const std::vector<Play>& strategy) {
  ByLabel<double> chances;
  for (const auto& [probability, action] : strategy) {
    if (is_scalar(action)) {
      return {};
    }
    ByLabel<double> held;
    for (std::size_t i = 0; i < action.size(); ++i) {
      const std::string name = action.is_map() ? action.keys()[i] + ": " : "";
      held.emplace(name + excerpt(action[i], kLabelBytes), probability);
    }
    for (const auto& [item, chance] : held) {
      chances[item] += chance;
    }
  }
  return chances.empty() ? Value() : bars("Items in the action", "Item", chances);
}

Value whole_actions(const std::vector<Play>& strategy) {
  ByLabel<double> chances;
  for (const auto& [probability, action] : strategy) {
    chances[label_of(action)] += probability;
  }
  return bars("Actions played", "Action", chances);
}

}  // namespace

Value default_views(const std::vector<Play>& strategy, const Entries& entries) {
  if (strategy.empty()) {
    return Value::list();
  }
  Value view = entries.continuous ? mean_entries(strategy, entries) : Value();
  view = view.is_null() ? entries_by_position(strategy, entries) : view;
  view = view.is_null() ? items_included(strategy) : view;
  return Value::list({view.is_null() ? whole_actions(strategy) : view});
}

}  // namespace duelfield
