// Every distribution with a given mean is a mixture of distributions on at most two numbers with
// that mean (the paper's paired strategies), so those are General Lotto's actions.
#pragma once

#include <duelfield/strategy.hpp>
#include <duelfield/value.hpp>
#include <span>
#include <vector>

namespace duelfield::games {

/// Whole numbers up to here, and their neighbours, are exact as doubles.
inline constexpr double kLargestNumber = 1e15;

struct Atom {
  double number = 0;
  double probability = 0;
};

/// An action's numbers are {low, high}, with low < mean < high, or else {mean, mean}. The mean then
/// fixes the probabilities.
std::vector<Atom> atoms_of(const Action& pair, double mean);

/// Reads one or two [number, probability]. Throws InputError unless they have this mean.
Action read_pair(const Value& written, double mean);

struct BestPair {
  Action pair;
  double gain = 0;
};

/// The pair of the highest expected gain: the chord of the gains' concave envelope above the mean.
/// `numbers` ascend and enclose the mean. Takes linear time.
BestPair best_pair(std::span<const double> numbers, std::span<const double> gains, double mean);

}  // namespace duelfield::games
