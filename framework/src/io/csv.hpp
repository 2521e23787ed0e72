#pragma once

#include <duelfield/value.hpp>
#include <string>
#include <vector>

namespace duelfield {

/// One line of CSV, with its line end. Numbers keep full precision, null is an empty cell, and a
/// list or a map is written as JSON. A text that a spreadsheet would run as a formula gets a
/// leading apostrophe, which parse_table removes again.
std::string csv_line(const std::vector<Value>& cells);

}  // namespace duelfield
