// The header row of a table.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "common/data_file.hpp"

namespace duelfield::games {

/// Whether a cell reads as a word. A mistyped number, such as `1O` or `2,5`, does not.
inline bool is_word(const Value& cell) {
  const std::string text = cell.text();
  return cell.is_text() && text.find_first_of("+-.0123456789#") != 0;
}

/// Whether the first of a table's rows is a header: it has no number, and it has a word above one.
inline bool is_header(const Value& rows) {
  const Value& first = rows[0];
  if (std::ranges::any_of(first, &Value::is_number)) {
    return false;
  }
  for (std::size_t column = first.size(); column-- > 0;) {
    if (rows.size() == 1 || rows[1][column].is_number()) {
      return is_word(first[column]);
    }
  }
  return true;
}

/// The column whose header, in any case, is one of the lower-case `names`.
inline std::optional<std::size_t> find_column(const DataFile& file,
                                              const std::vector<std::string>& names) {
  const Value& header = file.rows()[0];
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (std::ranges::count(names, lower_case(header[column].text())) > 0) {
      if (found) {
        file.fail(header.line(), "both " + header[*found].brief() + " and " +
                                     header[column].brief() + " could be the column '" +
                                     names.front() + "'");
      }
      found = column;
    }
  }
  return found;
}

}  // namespace duelfield::games
