#include "steps.hpp"

#include <algorithm>
#include <cmath>
#include <duelfield/kit/names.hpp>
#include <duelfield/kit/payoff_table.hpp>
#include <map>

namespace duelfield::games {
namespace {

/// Of 8 bytes each.
constexpr std::size_t kMaximumStoredNumbers = 40'000'000;
/// The host keeps a coordinate and a score for each player.
constexpr std::size_t kStoredPerComparedNumber = 4;

}  // namespace

template <class Number>
Steps<Number>::Steps(const Value& values) : values_(all_as_typed<Number>(values)) {
  if (values_.size() % 2 == 0) {
    throw InputError("steps", "needs an odd number of entries, f(-T) to f(T), but has " +
                                  std::to_string(values_.size()));
  }
  if (const auto fall = std::ranges::is_sorted_until(values_); fall != values_.end()) {
    const auto place = static_cast<std::size_t>(fall - values_.begin());
    throw InputError(
        kit::item_key("steps", place),
        "must not decrease, but " + values[place].text() + " follows " + values[place - 1].text());
  }
}

template <class Number>
const Number& Steps<Number>::operator()(double difference) const {
  return values_[static_cast<std::size_t>(std::clamp(difference, -reach(), reach()) + reach())];
}

template <class Number>
bool Steps<Number>::is_antisymmetric() const {
  return std::equal(values_.begin(), values_.end(), values_.rbegin(),
                    [&](const Number& a, const Number& b) { return a - middle() == middle() - b; });
}

// sign(x - y - s) rises by 2 at one place if s lies between whole numbers, and by 1 at two
// neighbouring places if s is whole. Pairing rises where possible makes the sign payoff one term.
template <class Number>
auto Steps<Number>::terms() const -> std::vector<Term> {
  std::vector<Term> result;
  Number covered = 0;
  for (std::size_t i = 1; i < values_.size(); ++i) {
    const double difference = static_cast<double>(i) - reach();
    const Number rise = values_[i] - values_[i - 1] - covered;
    covered = i + 1 < values_.size() ? std::min(rise, values_[i + 1] - values_[i]) : Number(0);
    if (covered > 0) {
      result.push_back({covered, difference});
    }
    if (rise > covered) {
      result.push_back({(rise - covered) / 2, difference - 0.5});
    }
  }
  return result;
}

template <class Number>
void Steps<Number>::build(MatrixBuilderOf<Number>& matrix,
                          const std::vector<double>& numbers) const {
  const std::vector<Term> comparisons = terms();
  const std::size_t size = numbers.size();
  const std::size_t per_number = std::min(size, kStoredPerComparedNumber * comparisons.size());
  if (size * per_number > kMaximumStoredNumbers) {
    throw InputError("steps", "over " + std::to_string(size) +
                                  " numbers, this many steps are past the limit of " +
                                  std::to_string(kMaximumStoredNumbers) + " matrix entries");
  }
  matrix.range(values_.front(), values_.back());
  if (per_number == size) {
    kit::PayoffTableOf<Number> table{size, size, {}};
    for (const double x : numbers) {
      for (const double y : numbers) {
        table.entries.push_back((*this)(x - y));
      }
    }
    return table.build_centred(matrix, middle());
  }
  matrix.constant(middle());
  for (const auto& [weight, shift] : comparisons) {
    std::vector<double> shifted = numbers;
    for (double& number : shifted) {
      number += shift;
    }
    matrix.comparison(weight, Scores::from(0, numbers), Scores::from(0, std::move(shifted)));
  }
}

// Against a finite strategy, the player's own gain is a rising staircase in their number. Its
// concave envelope touches it only where a stair begins, and is flat after the last. So those
// places, 0 and the first number that reaches the mean are the only candidates.
template <class Number>
BestPair<Number> Steps<Number>::best_reply(int player, const Number& mean,
                                           const std::vector<Atom<Number>>& opponent) const {
  std::map<double, Number> rises{{0, 0}, {std::ceil(static_cast<double>(mean)), 0}};
  for (std::size_t i = 1; i < values_.size(); ++i) {
    const double difference = static_cast<double>(i) - reach();
    if (const Number rise = values_[i] - values_[i - 1]; rise > 0) {
      for (const auto& [number, probability] : opponent) {
        const double place = player == 0 ? number + difference : number - difference + 1;
        rises[std::max(place, 0.0)] += probability * rise;
      }
    }
  }
  std::vector<double> numbers;
  std::vector<Number> gains;
  for (const auto& [number, rise] : rises) {
    numbers.push_back(number);
    gains.push_back(rise + (gains.empty() ? Number(0) : gains.back()));
  }
  const auto [pair, gain] = best_pair(numbers, gains, mean);
  return {pair, player == 0 ? values_.front() + gain : values_.back() - gain};
}

template class Steps<double>;
template class Steps<Rational>;

}  // namespace duelfield::games
