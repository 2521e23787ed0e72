// A data file, as the host hands it to a game's `resolve`.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <duelfield/plugin.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace duelfield::kit {

/// Changes ASCII letters only, whatever the locale.
inline std::string lower_case(std::string text) {
  for (char& letter : text) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return text;
}

constexpr bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

/// A finite decimal or a fraction, in a format that the host does not split into cells.
inline std::optional<double> parse_rational(std::string text) {
  constexpr std::string_view kUnicodeMinus = "\xE2\x88\x92";
  if (text.rfind(kUnicodeMinus, 0) == 0) {
    text.replace(0, kUnicodeMinus.size(), "-");
  }
  const char* const end = text.data() + text.size();
  const bool has_plus = text[0] == '+' && text[1] != '-';
  double numerator = 0;
  double denominator = 1;
  auto read = std::from_chars(text.data() + (has_plus ? 1 : 0), end, numerator);
  if (read.ec == std::errc() && read.ptr != end && *read.ptr == '/') {
    read = std::from_chars(read.ptr + 1, end, denominator);
  }
  const bool sound = read.ec == std::errc() && read.ptr == end && denominator > 0 &&
                     std::isfinite(denominator) && std::isfinite(numerator / denominator);
  return sound ? std::optional(numerator / denominator) : std::nullopt;
}

class DataFile {
 public:
  DataFile(const Value& parameters, std::string key)
      : key_(std::move(key)), file_(parameters[key_]) {}

  const std::string& text() const { return file_["text"].spelling(); }
  /// In lower case, with its dot.
  std::string extension() const {
    const std::string path = file_["path"].text();
    return lower_case(path.substr(std::min(path.rfind('.'), path.size())));
  }
  bool is_table() const { return file_.contains("rows"); }
  /// A table's cells; or just its numbers or edges, if the parameter holds a matrix or edges.
  const Value& rows() const { return file_["rows"]; }
  /// Of a matrix. Either list is empty if the table has no such labels.
  const Value& row_labels() const { return file_["row_labels"]; }
  const Value& column_labels() const { return file_["column_labels"]; }

  /// Refuses the file. A `line` of 0 is unknown.
  [[noreturn]] void fail(int line, const std::string& cause) const {
    throw InputError(key_, place(line) + ": " + cause);
  }
  /// Tells the user of a guess about the file, through the answer of `resolve`.
  void warn(int line, const std::string& message, Value& resolved) const {
    Value warnings = resolved.contains("@warnings") ? resolved["@warnings"] : Value::list();
    warnings.push_back(Value::list({place(line), message}));
    resolved.set("@warnings", std::move(warnings));
  }

 private:
  std::string place(int line) const {
    return file_["path"].text() + (line > 0 ? ":" + std::to_string(line) : "");
  }

  std::string key_;
  Value file_;
};

/// Throws unless exactly one of two keys is given. Returns whether it is the file's.
inline bool comes_from_file(const Value& parameters, const std::string& inline_key,
                            const std::string& file_key) {
  const bool has_file = parameters.contains(file_key);
  if (has_file == parameters.contains(inline_key)) {
    throw InputError(
        has_file ? file_key : inline_key,
        "give either '" + inline_key + "' or '" + file_key + "'" + (has_file ? ", not both" : ""));
  }
  return has_file;
}

}  // namespace duelfield::kit
