#include <algorithm>
#include <cmath>
#include <duelfield/views.hpp>
#include <functional>
#include <map>
#include <numeric>

#include "game/instance.hpp"
#include "report/excerpt.hpp"
#include "report/views.hpp"

namespace duelfield {
namespace {

/// A heat map is built whole before it is binned, so its size needs a bound.
constexpr std::size_t kMostGridCells = 2'000'000;
/// Each bar needs room for its name.
constexpr std::size_t kMostNamedBars = 30;
/// A marginal below this share of the largest is the solver's rounding.
constexpr double kNegligibleShare = 1e-7;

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
  const bool cut = sorted.size() > kMostNamedBars;
  if (cut) {
    std::stable_sort(sorted.begin(), sorted.end(),
                     [](const auto& a, const auto& b) { return a.second > b.second; });
    sorted.resize(kMostNamedBars);
  }
  Value labels = Value::list();
  std::vector<double> probabilities;
  for (const auto& [label, probability] : sorted) {
    labels.push_back(label.text());  // As texts, since the bars are evenly spaced.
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
  // Many entries that always ascend are the items of a set, whose positions mean nothing.
  const auto ascends = [](const Play& play) {
    return std::adjacent_find(play.action.begin(), play.action.end(), std::not_fn(LabelOrder())) ==
           play.action.end();
  };
  const bool are_sets = columns.size() > kMostNamedBars && std::ranges::all_of(strategy, ascends);
  if (length == 0 || length * columns.size() > kMostGridCells || are_sets) {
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

Value heaviest_coordinates(const Instance& game, int player, const Mixture& strategy) {
  const std::vector<double> marginals = game.marginals(player, strategy);
  const auto size_of = [&](std::size_t i) { return std::abs(marginals[i]); };
  const double largest =
      std::abs(std::ranges::max(marginals, {}, [](double x) { return std::abs(x); }));
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < marginals.size(); ++i) {
    if (size_of(i) > kNegligibleShare * largest) {
      used.push_back(i);
    }
  }
  if (used.empty()) {
    return Value::list();
  }
  const std::string title = used.size() > kMostNamedBars
                                ? "The " + std::to_string(kMostNamedBars) + " heaviest of " +
                                      std::to_string(used.size()) + " marginals in use"
                                : "The marginals in use";
  std::ranges::stable_sort(used, std::greater(), size_of);
  used.resize(std::min(used.size(), kMostNamedBars));

  std::vector<std::string> names;
  std::vector<double> means;
  Value rows = Value::list();
  for (const std::size_t i : used) {
    const Value name = game.coordinate_name(player, i);
    names.push_back(name.is_null() ? "coordinate " + std::to_string(i) : name.text());
    means.push_back(marginals[i]);
    rows.push_back(Value::list({names.back(), means.back()}));
  }
  Value chart = distribution_view(title, {"Coordinate", names}, means);
  chart.set("y_title", "Mean");
  return game.offers(DF_COORDINATE_NAMES)
             ? Value::list({table_view(title, {"Coordinate", "Mean"}, rows), chart})
             : Value::list({chart});
}

}  // namespace duelfield
