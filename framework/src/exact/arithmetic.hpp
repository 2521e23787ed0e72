// The arithmetic that the host lends to plugins, and what the host alone does with fractions.
#pragma once

#include <duelfield/exact.h>

#include <cstddef>
#include <duelfield/rational.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace duelfield::exact {

/// The host's own Rationals work from the first call on. ExactGame and the readers below call it.
const df_arithmetic& arithmetic();

/// As "62/129", "-3" or "0".
std::string fraction_text(const Rational& number);
/// Reads what fraction_text writes, in lowest terms or not.
std::optional<Rational> parse_fraction(std::string_view text);
/// What a number was typed as, where its shortest decimal is another number, as for 1/3.
std::optional<std::string> fraction_lost_in_decimal(const Value& number);

/// The least whole number whose product with each is whole, or nothing if it passes `most_bits`.
std::optional<Rational> common_denominator(std::span<const Rational> numbers,
                                           std::size_t most_bits);
/// Multiplies all by their common denominator, and returns it.
Rational clear_denominators(std::span<Rational> numbers);

/// a / b to nearly a double's precision, without the cost of lowest terms.
double quotient(const Rational& a, const Rational& b);
/// The fraction of the least denominator within `radius` of `number`.
Rational simplest_near(double number, double radius);

/// sum += a * b
void add_product(Rational& sum, const Rational& a, const Rational& b);
inline bool is_zero(const Rational& number) { return number.get()->first == 0; }

}  // namespace duelfield::exact
