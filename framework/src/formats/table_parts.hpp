// Lists and matrices out of tables. Each function throws InputError, with the file and line.
#pragma once

#include <duelfield/value.hpp>
#include <string>
#include <vector>

#include "formats/table.hpp"

namespace duelfield {

/// The rows below the header that has these names, each cut to those columns in that order.
std::vector<Value> named_columns(const Table& table, const std::vector<std::string>& names);

/// The rows of a table of numbers, without any labels above or to the left of them.
std::vector<Value> without_labels(const Table& table);

}  // namespace duelfield
