#include "typed_numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <utility>

namespace duelfield::blotto {
namespace {

// A double has 16 digits, so a match within 12 is hardly ever chance.
constexpr std::int64_t kShortDecimals = 1'000'000'000'000;
constexpr double kLargestTerm = 1e6;
constexpr int kDigitBits = 32;
constexpr std::int64_t kDigitMask = (std::int64_t{1} << kDigitBits) - 1;

TypedNumber shortest_decimal(double size) {
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), size, std::chars_format::scientific)
          .ptr;
  TypedNumber decimal{0, 1, 1};
  const char* next = text.data();
  for (; next != end && *next != 'e'; ++next) {
    if (*next != '.') {
      decimal.numerator = 10 * decimal.numerator + (*next - '0');
      --decimal.exponent;
    }
  }
  int power = 0;
  std::from_chars(next + 2, end, power);
  decimal.exponent += next[1] == '-' ? -power : power;
  return decimal;
}

/// Such a fraction is a convergent of the continued fraction.
std::optional<TypedNumber> small_fraction(double size) {
  std::array<double, 2> before{0, 1};
  std::array<double, 2> last{1, 0};
  for (long double rest = size;;) {
    const auto whole = static_cast<double>(std::floor(rest));
    before = std::exchange(last, {whole * last[0] + before[0], whole * last[1] + before[1]});
    if (std::max(last[0], last[1]) > kLargestTerm) {
      return std::nullopt;
    }
    if (last[0] / last[1] == size) {
      return TypedNumber{std::llround(last[0]), std::llround(last[1])};
    }
    if (rest == whole) {
      return std::nullopt;
    }
    rest = 1 / (rest - whole);
  }
}

void multiply(std::vector<std::int64_t>& digits, std::int64_t factor) {
  std::int64_t carry = 0;
  for (std::int64_t& digit : digits) {
    carry += digit * factor;
    digit = carry & kDigitMask;
    carry >>= kDigitBits;
  }
  if (carry != 0) {
    digits.push_back(carry);
  }
}

}  // namespace

TypedNumber as_typed(double number) {
  TypedNumber typed = shortest_decimal(std::abs(number));
  if (typed.numerator >= kShortDecimals) {
    typed = small_fraction(std::abs(number)).value_or(typed);
  }
  typed.numerator *= number < 0 ? -1 : 1;
  return typed;
}

TypedSum::TypedSum(const std::array<double, 4>& numbers) {
  std::array<TypedNumber, 4> typed;
  std::transform(numbers.begin(), numbers.end(), typed.begin(), as_typed);
  const int lowest = std::ranges::min(typed, {}, &TypedNumber::exponent).exponent;
  for (std::size_t i = 0; i < typed.size(); ++i) {
    const std::int64_t size = std::abs(typed[i].numerator);
    std::vector<std::int64_t> own{size & kDigitMask, size >> kDigitBits};
    for (int power = lowest; power < typed[i].exponent; ++power) {
      multiply(own, 10);
    }
    for (std::size_t other = 0; other < typed.size(); ++other) {
      multiply(own, other == i ? 1 : typed[other].denominator);
    }
    digits_.resize(std::max(digits_.size(), own.size()));
    for (std::size_t place = 0; place < own.size(); ++place) {
      digits_[place][i] = typed[i].numerator < 0 ? -own[place] : own[place];
    }
  }
}

int TypedSum::sign(const std::array<int, 4>& factors) const {
  std::int64_t carry = 0;
  bool has_digit = false;
  for (const auto& place : digits_) {
    for (std::size_t i = 0; i < factors.size(); ++i) {
      carry += factors[i] * place[i];
    }
    has_digit |= (carry & kDigitMask) != 0;
    carry >>= kDigitBits;
  }
  return carry < 0 ? -1 : static_cast<int>(carry > 0 || has_digit);
}

}  // namespace duelfield::blotto
