#pragma once

#include <duelfield/exact.hpp>
#include <vector>

#include "pair.hpp"

namespace duelfield::games {

/// The paper's bounded-distance payoff f(x - y): non-decreasing from f(-T) to f(T), and constant
/// beyond. `Number` is double or Rational.
template <class Number>
class Steps {
 public:
  /// Throws InputError, under the key `steps`, unless the values are f(-T), ..., f(T).
  explicit Steps(const Value& values);

  double reach() const { return static_cast<double>(values_.size() - 1) / 2; }
  const Number& operator()(double difference) const;
  /// Whether f is odd about the middle of its range.
  bool is_antisymmetric() const;

  /// The payoff between distributions over `numbers`. Throws InputError if it is too large.
  void build(MatrixBuilderOf<Number>& matrix, const std::vector<double>& numbers) const;

  /// The best pair over all non-negative integers, with its gain as player 1's payoff.
  BestPair<Number> best_reply(int player, const Number& mean,
                              const std::vector<Atom<Number>>& opponent) const;

 private:
  /// weight * sign(x - y - shift)
  struct Term {
    Number weight = 0;
    double shift = 0;
  };

  Number middle() const { return values_.front() / 2 + values_.back() / 2; }
  std::vector<Term> terms() const;

  std::vector<Number> values_;
};

}  // namespace duelfield::games
