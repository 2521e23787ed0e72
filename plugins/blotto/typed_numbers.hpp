// Exact signs of sums of numbers as they were typed, so that 3 * 0.1 - 0.3 is zero.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace duelfield::blotto {

/// numerator / denominator * 10^exponent.
struct TypedNumber {
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;
  int exponent = 0;
};

/// Results store doubles, so the double alone decides: it is the decimal of up to 12 digits that
/// rounds to it, or else the fraction with terms up to a million, or else the shortest decimal.
TypedNumber as_typed(double number);

/// Four numbers over one denominator.
class TypedSum {
 public:
  explicit TypedSum(const std::array<double, 4>& numbers);

  /// Of the sum of factor * number, for factors below 2^28 in size.
  int sign(const std::array<int, 4>& factors) const;

 private:
  /// The numerators in base 2^32, lowest digit first. Each digit has its number's sign.
  std::vector<std::array<std::int64_t, 4>> digits_;
};

}  // namespace duelfield::blotto
