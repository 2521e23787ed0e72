// How the Lotto games show a distribution over whole numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <duelfield/plugin.hpp>
#include <map>
#include <string>
#include <vector>

namespace duelfield::kit {

/// From each number to its probability.
using Distribution = std::map<double, double>;

/// The least of 1, 2, 5, 10, 20, ... that is at least `least`.
inline double round_width(double least) {
  for (double power = 1;; power *= 10) {
    for (const double factor : {1, 2, 5}) {
      if (factor * power >= least) {
        return factor * power;
      }
    }
  }
}

/// A table of about a screen: the numbers in use, or ranges of them if they are many.
inline Value number_table(const std::string& title, const std::string& noun,
                          const Distribution& distribution) {
  constexpr double kMostRows = 20;
  const double largest = distribution.rbegin()->first;
  const bool few = static_cast<double>(distribution.size()) <= kMostRows;
  const double width = few ? 1 : round_width(largest / kMostRows);
  Distribution ranges;
  for (const auto& [number, probability] : distribution) {
    ranges[number - std::fmod(number, width)] += probability;
  }
  Value rows = Value::list();
  for (const auto& [first, probability] : ranges) {
    const double last = std::min(first + width - 1, largest);
    const std::string end = last > first ? " to " + number_text(last) : "";
    rows.push_back(Value::list({number_text(first) + end, probability}));
  }
  return table_view(title, {noun, "Probability"}, rows);
}

/// The table and a chart. Unless the numbers are far apart, the chart shows the unused ones too.
inline Value number_views(const std::string& title, const std::string& noun,
                          const Distribution& distribution) {
  constexpr double kMostBarsPerNumber = 20;
  Distribution bars = distribution;
  const double largest = distribution.rbegin()->first;
  if (largest <= kMostBarsPerNumber * static_cast<double>(distribution.size())) {
    for (int number = 0; number < largest; ++number) {
      bars.emplace(number, 0);
    }
  }
  std::vector<double> numbers;
  std::vector<double> probabilities;
  for (const auto& [number, probability] : bars) {
    numbers.push_back(number);
    probabilities.push_back(probability);
  }
  return Value::list({number_table(title, noun, distribution),
                      distribution_view(title, {noun, numbers}, probabilities)});
}

}  // namespace duelfield::kit
