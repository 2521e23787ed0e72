// A spreadsheet's sums and averages, which would otherwise become one more action or field.
#pragma once

#include <cstddef>
#include <duelfield/value.hpp>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/reading.hpp"

namespace duelfield {

/// The rows of a table, or its columns.
struct Strips {
  const char* noun;                ///< "row" or "column".
  std::vector<std::string> names;  ///< Empty if they have none.
  std::size_t count = 0;
  std::size_t length = 0;  ///< The cells of each.
  std::function<const Value&(std::size_t strip, std::size_t position)> cell;
  std::function<int(std::size_t strip)> line;
  /// The positions hold unlike things, of which a total need not add up all.
  bool mixed = false;
  /// The names along the other edge. In a match-up table they are the same, but for totals.
  std::vector<std::string> partners = {};
};

/// Which strips to leave out: with `drop`, all that look like totals. If the user has not said,
/// none is left out, a likely total is refused, and a possible one is a doubt.
std::vector<bool> find_totals(const Strips& strips, std::optional<bool> drop, Reading& reading);

/// `Total`, `Average`, `All` and the like.
bool names_a_total(const std::string& name);

}  // namespace duelfield
