// JSON text to and from Value. It lives in the solver library, which needs it for the defaults that
// plugins declare.
#pragma once

#include <cstddef>
#include <duelfield/value.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace duelfield {

/// Of lists and maps within each other, in JSON and YAML alike. Recursion over a Value relies on
/// it.
inline constexpr std::size_t kMaximumNesting = 64;

/// The position of a key that a map holds for the second time.
std::optional<std::size_t> repeated_key(const Value& map);

/// Every value knows its line. Throws InputError, naming `source` and the line, for bad syntax, a
/// repeated key or too deep nesting. For files, use read_json of formats/document.hpp.
Value parse_json(std::string_view text, const std::string& source);

/// On one line, as `{"a": [1, 2]}`. Numbers read back exactly; a NaN or an infinity becomes null.
/// Bytes that are not UTF-8 become U+FFFD.
std::string to_json(const Value& value);

/// For files: indented, with each flat list on one line, and a final line end.
std::string to_indented_json(const Value& value);

}  // namespace duelfield
