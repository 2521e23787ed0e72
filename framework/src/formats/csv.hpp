#pragma once

#include <duelfield/value.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace duelfield {

/// One line of CSV, with its line end. Numbers keep full precision, null is an empty cell, and a
/// list or a map is written as JSON. A text that a spreadsheet would run as a formula gets a
/// leading apostrophe, which parse_table removes again.
std::string csv_line(const std::vector<Value>& cells);

/// Whether a text, without any leading apostrophes, would be run as a formula.
bool could_be_formula(std::string_view text);

}  // namespace duelfield
