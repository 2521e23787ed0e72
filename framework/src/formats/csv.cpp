#include "formats/csv.hpp"

#include <cmath>

#include "base/json.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

std::string cell_text(const Value& cell) {
  if (cell.is_text()) {
    return could_be_formula(cell.spelling()) ? "'" + cell.spelling() : cell.spelling();
  }
  return cell.is_null() || (cell.is_number() && !std::isfinite(cell.number())) ? "" : to_json(cell);
}

}  // namespace

bool could_be_formula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  const std::string_view start = trim(text);
  const bool is_plain_number = start.find('/') == std::string_view::npos && parse_number(start);
  return start.find_first_of("=+-@") == 0 && !is_plain_number;
}

std::string csv_line(const std::vector<Value>& cells) {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    line += i == 0 ? "" : ",";
    const std::string text = cell_text(cells[i]);
    // Other delimiters are quoted too, since a spreadsheet may split at them.
    if (text.find_first_of(",;\t|\"\r\n") == std::string::npos && trim(text) == text) {
      line += text;
      continue;
    }
    line += '"';
    for (const char c : text) {
      line.append(c == '"' ? 2 : 1, c);
    }
    line += '"';
  }
  return line + '\n';
}

}  // namespace duelfield
