// The words, labels and braces of an .efg text. Commas count as white space, and # starts a
// comment.
#pragma once

#include <algorithm>
#include <charconv>
#include <duelfield/kit/data_file.hpp>
#include <duelfield/kit/numbers.hpp>

#include "efg.hpp"

namespace duelfield::games {

class EfgScanner {
 public:
  explicit EfgScanner(std::string_view text) : text_(text) { move_to(0); }

  /// Of the next token. Lines are counted only for messages.
  std::size_t position() const { return position_; }
  int line_at(std::size_t position) const {
    const std::size_t last_used = text_.find_last_not_of(" \t\r\n");
    const std::string_view before = text_.substr(0, std::min(position, last_used));
    return 1 + static_cast<int>(std::ranges::count(before, '\n'));
  }
  bool at_end() const { return position_ == text_.size(); }
  bool at(char symbol) const { return !at_end() && text_[position_] == symbol; }

  bool accept(char symbol) {
    const bool found = at(symbol);
    if (found) {
      move_to(position_ + 1);
    }
    return found;
  }
  void expect(char symbol, const char* wanted) {
    if (!accept(symbol)) {
      refuse(wanted);
    }
  }

  /// One of these letters, standing alone.
  char letter(std::string_view choices, const char* wanted) {
    const std::string_view found = word();
    if (found.size() != 1 || choices.find(found[0]) == std::string_view::npos) {
      refuse(wanted);
    }
    move_to(position_ + 1);
    return found[0];
  }
  void keyword(std::string_view spelling, const char* wanted) {
    if (word() != spelling) {
      refuse(wanted);
    }
    move_to(position_ + spelling.size());
  }

  Label label(const char* wanted) {
    if (!at('"')) {
      refuse(wanted + std::string(" in double quotes"));
    }
    const std::size_t start = position_ + 1;
    std::size_t end = start;
    while (end < text_.size() && text_[end] != '"') {
      end += text_[end] == '\\' ? 2 : 1;
    }
    if (end >= text_.size()) {
      fail(position_, "this quotation is never closed");
    }
    move_to(end + 1);
    return {text_.substr(start, end - start)};
  }
  Label optional_label() { return at('"') ? label("") : Label(); }

  std::int64_t whole(const char* wanted) {
    constexpr std::size_t kMostDigits = 15;  // A double holds these exactly.
    const std::string_view digits = word();
    const char* const last = digits.data() + digits.size();
    std::int64_t number = -1;
    if (std::from_chars(digits.data(), last, number).ptr != last || number < 0 ||
        digits.size() > kMostDigits) {
      refuse(wanted);
    }
    move_to(position_ + digits.size());
    return number;
  }

  Typed number(const char* wanted) {
    const std::string_view spelling = word();
    const std::optional<double> value = kit::parse_rational(std::string(spelling));
    if (!value) {
      refuse(wanted);
    }
    if (std::abs(*value) > kit::kMaximumMagnitude) {
      refuse("a number within the limit of " + number_text(kit::kMaximumMagnitude));
    }
    move_to(position_ + spelling.size());
    return {*value, spelling};
  }

  [[noreturn]] void fail(std::size_t position, std::string cause) const {
    throw Remark{line_at(position), std::move(cause)};
  }
  [[noreturn]] void refuse(const std::string& wanted) const {
    const std::string_view found = word().empty() ? text_.substr(position_, 1) : word();
    fail(position_,
         "expected " + wanted + ", got " + (at_end() ? "the end of the file" : quoted(found)));
  }

  /// For a message: in single quotes, and cut between two characters if it is long.
  static std::string quoted(std::string_view text) {
    constexpr std::size_t kLongest = 60;
    std::size_t length = std::min(text.size(), kLongest);
    while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) {
      ++length;
    }
    return "'" + std::string(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
  }

 private:
  static bool separates(char symbol) { return kit::is_space(symbol) || symbol == ','; }

  std::string_view word() const {
    std::size_t end = position_;
    while (end < text_.size() && !separates(text_[end]) && text_[end] != '"' && text_[end] != '{' &&
           text_[end] != '}' && text_[end] != '#') {
      ++end;
    }
    return text_.substr(position_, end - position_);
  }

  void move_to(std::size_t position) {
    while (position < text_.size() && (separates(text_[position]) || text_[position] == '#')) {
      position = text_[position] == '#' ? text_.find('\n', position) : position + 1;
    }
    position_ = std::min(position, text_.size());
  }

  std::string_view text_;
  std::size_t position_ = 0;
};

}  // namespace duelfield::games
