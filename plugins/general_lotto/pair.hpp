// Every distribution with a given mean is a mixture of distributions on at most two numbers with
// that mean (the paper's paired strategies), so those are General Lotto's actions.
#pragma once

#include <algorithm>
#include <duelfield/strategy.hpp>
#include <duelfield/value.hpp>
#include <span>
#include <vector>

namespace duelfield::games {

/// Whole numbers up to here, and their neighbours, are exact as doubles.
inline constexpr double kLargestNumber = 1e15;

// `Number` is double or Rational. Whole numbers are doubles either way.

template <class Number>
struct Atom {
  double number = 0;
  Number probability = 0;
};

/// An action's numbers are {low, high}, with low < mean < high, or else {mean, mean}. The mean then
/// fixes the probabilities.
template <class Number>
std::vector<Atom<Number>> atoms_of(const Action& pair, const Number& mean) {
  if (pair[0] == pair[1]) {
    return {{pair[0], 1}};
  }
  const Number low(pair[0]);
  const Number high(pair[1]);
  return {{pair[0], (high - mean) / (high - low)}, {pair[1], (mean - low) / (high - low)}};
}

/// Reads one or two [number, probability]. Throws InputError unless they have this mean.
Action read_pair(const Value& written, double mean);

template <class Number>
struct BestPair {
  Action pair;
  Number gain = 0;
};

/// The pair of the highest expected gain: the chord of the gains' concave envelope above the mean.
/// `numbers` ascend and enclose the mean. Takes linear time.
template <class Number>
BestPair<Number> best_pair(std::span<const double> numbers, const std::vector<Number>& gains,
                           const Number& mean) {
  const auto is_below_chord = [&](std::size_t left, std::size_t middle, std::size_t right) {
    return (gains[middle] - gains[left]) * Number(numbers[right] - numbers[left]) <
           (gains[right] - gains[left]) * Number(numbers[middle] - numbers[left]);
  };
  std::vector<std::size_t> hull;
  for (std::size_t next = 0; next < numbers.size(); ++next) {
    while (hull.size() >= 2 && is_below_chord(hull[hull.size() - 2], hull.back(), next)) {
      hull.pop_back();
    }
    hull.push_back(next);
  }
  const auto high =
      std::ranges::find_if(hull, [&](std::size_t i) { return Number(numbers[i]) >= mean; });
  const auto low = Number(numbers[*high]) == mean ? high : high - 1;
  const Action pair{numbers[*low], numbers[*high]};
  const Number chance_of_high = atoms_of(pair, mean).back().probability;
  return {pair, gains[*low] + chance_of_high * (gains[*high] - gains[*low])};
}

}  // namespace duelfield::games
