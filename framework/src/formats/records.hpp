// Splits delimited text into records and fields. Only the table reader needs it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table_keys.hpp"

namespace duelfield {

/// As a delimiter: each line is one field.
inline constexpr char kNoDelimiter = '\n';

struct RawField {
  std::string_view text;  ///< Trimmed, and without its enclosing quotes.
  bool quoted = false;    ///< If so, each quote within it is still doubled.
  int line = 0;
};

/// RFC 4180, with spaces allowed around quotes, and stray quotes within one line taken literally.
/// Brackets that enclose a whole field, as in `[3, 2, 1]`, keep it together. The delimiter ' '
/// stands for any run of spaces.
class RecordReader {
 public:
  RecordReader(std::string_view text, char delimiter, int first_line = 1)
      : text_(text), delimiter_(delimiter), line_(first_line) {}

  /// Reads the next field. False at the end of the text, or at a quote that is never closed.
  bool next(RawField& field);
  bool at_record_end() const { return at_record_end_; }
  /// The line of the quote that stopped the reading, or 0.
  int unclosed_line() const { return unclosed_line_; }
  std::size_t stray_quotes() const { return stray_quotes_; }

 private:
  std::size_t past_spaces(std::size_t at) const;
  bool ends_field(std::size_t at) const;
  bool read_quoted(RawField& field);
  void pass_brackets();

  std::string_view text_;
  char delimiter_;
  int line_;
  std::size_t at_ = 0;
  std::size_t searched_ = 0;  ///< For a closing bracket. No text is searched twice.
  bool at_record_end_ = true;
  int unclosed_line_ = 0;
  std::size_t stray_quotes_ = 0;
};

/// The delimiter under which the start of `text` looks most like a table.
char find_delimiter(std::string_view text, const Dialect& dialect);

/// Whether a line starts with `#` or `%` in a way that no name does, as `# Nodes: 4` or `%%`.
bool starts_as_comment(std::string_view line);

}  // namespace duelfield
