// Numbers as people type them. The locale plays no part. To write one, use number_text.
#pragma once

#include <duelfield/value.hpp>
#include <optional>
#include <string_view>

namespace duelfield {

/// Reads `12`, `010` (ten), `+.5`, `1e-3`, `1/3` and `25%`, with an ASCII or Unicode minus and any
/// surrounding spaces. Gives nothing for other text, and never a NaN or an infinity.
std::optional<double> parse_number(std::string_view text);

/// Reads a spreadsheet's number: as above, with `decimal_mark` ('.' or ',') before the fraction,
/// and perhaps the other mark, a space or an apostrophe between groups of three digits. An
/// accountant's `(1.25)` is negative.
std::optional<double> parse_grouped_number(std::string_view text, char decimal_mark);

/// A number that remembers how it was typed, so that Value::text gives `007` back.
Value spelled_number(double number, std::string_view spelling);

/// With either decimal mark.
inline bool spells_a_number(std::string_view text) {
  return parse_grouped_number(text, '.') || parse_grouped_number(text, ',');
}

}  // namespace duelfield
