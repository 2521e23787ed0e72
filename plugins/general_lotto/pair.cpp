#include "pair.hpp"

#include <algorithm>
#include <cmath>
#include <duelfield/kit/names.hpp>

namespace duelfield::games {
namespace {

/// Lets a user write 1/3 as 0.3333333333.
constexpr double kWrittenPrecision = 1e-9;

Atom<double> read_atom(const Value& written) {
  kit::expect_list(written, 2, "items, [number, probability]");
  const Atom<double> atom{written[0].number(), written[1].number()};
  if (!written[0].is_integer() || atom.number < 0 || atom.number > kLargestNumber) {
    throw InputError("expected a whole number from 0 to " + number_text(kLargestNumber) + ", got " +
                     written[0].brief());
  }
  if (!(atom.probability >= 0)) {
    throw InputError("the probability " + written[1].brief() + " is negative");
  }
  return atom;
}

}  // namespace

Action read_pair(const Value& written, double mean) {
  if (!written.is_list() || written.size() < 1 || written.size() > 2) {
    throw InputError("expected one or two [number, probability], got " + written.brief());
  }
  double total = 0;
  double expected = 0;
  double low = kLargestNumber;
  double high = 0;
  for (const Value& item : written) {
    const auto [number, probability] = read_atom(item);
    total += probability;
    expected += probability * number;
    low = std::min(low, number);
    high = std::max(high, number);
  }
  if (std::abs(total - 1) > kWrittenPrecision) {
    throw InputError("the probabilities add up to " + number_text(total) + " instead of 1");
  }
  if (std::abs(expected - mean) > kWrittenPrecision * mean || low > mean || high < mean) {
    throw InputError("the mean is " + number_text(expected) + " instead of " + number_text(mean));
  }
  return low == mean || high == mean ? Action{mean, mean} : Action{low, high};
}

}  // namespace duelfield::games
