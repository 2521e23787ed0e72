#include "base/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

namespace duelfield {
namespace {

/// An iterator that tells how far the parser has read, which nlohmann-json itself does not.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  Cursor& operator++() {
    *last_read = at++;
    return *this;
  }
  bool operator==(const Cursor& other) const { return at == other.at; }

  const char* at;
  const char** last_read;
};

/// Builds a Value from the parser's events.
class Builder {
 public:
  Builder(std::string_view text, const std::string& source)
      : text_(text), source_(source), last_read_(text.data()), counted_(text.data()) {}

  Value parse() {
    // The library would take a NUL for the end of the text.
    refuse_nul(text_);
    nlohmann::json::sax_parse(Cursor{text_.data(), &last_read_},
                              Cursor{text_.data() + text_.size(), &last_read_}, this);
    return std::move(root_);
  }

  bool null() { return scalar({}); }
  bool boolean(bool value) { return scalar(value); }
  bool number_integer(std::int64_t value) { return scalar(value); }
  bool number_unsigned(std::uint64_t value) { return scalar(value); }
  bool number_float(double value, const std::string& /*spelling*/) { return scalar(value); }
  bool string(const std::string& text) {
    refuse_nul(text);
    return scalar(text);
  }
  bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_array(std::size_t /*size*/) { return open(Value::list()); }
  bool start_object(std::size_t /*size*/) { return open(Value::map()); }
  bool key(const std::string& text) {
    refuse_nul(text);
    open_.back().key = text;
    return true;
  }
  bool end_object() {
    const Value& map = open_.back().value;
    if (const auto position = repeated_key(map)) {
      fail(map.items()[*position].line(),
           fmt::format("the key '{}' appears twice", map.keys()[*position]));
    }
    return end_array();
  }
  bool end_array() {
    Value finished = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(finished));
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) {
    // The library's message starts with its own code and place, and may quote a huge token.
    constexpr std::size_t kLongestCause = 160;
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");
    const std::size_t start = dash != std::string_view::npos ? dash + 3 : what.find(' ') + 1;
    fail(line(), fmt::format("not valid JSON: {}", what.substr(start, kLongestCause)));
  }

 private:
  struct Open {
    Value value;
    std::string key;
  };

  int line() {
    line_ += static_cast<int>(std::count(counted_, last_read_, '\n'));
    counted_ = last_read_;
    return line_;
  }
  [[noreturn]] void fail(int at_line, const std::string& message) const {
    throw InputError(fmt::format("{}:{}", source_, at_line), message);
  }
  void refuse_nul(std::string_view text) {
    if (text.find('\0') != std::string_view::npos) {
      fail(line(), "a text holds a NUL character");
    }
  }
  bool scalar(Value value) {
    value.set_line(line());
    return add(std::move(value));
  }
  bool open(Value value) {
    if (open_.size() == kMaximumNesting) {
      fail(line(), fmt::format("nesting is past the limit of {} levels", kMaximumNesting));
    }
    value.set_line(line());
    open_.push_back({std::move(value), {}});
    return true;
  }
  bool add(Value value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (Open& parent = open_.back(); parent.value.is_map()) {
      parent.value.append(std::move(parent.key), std::move(value));
    } else {
      parent.value.push_back(std::move(value));
    }
    return true;
  }

  std::string_view text_;
  const std::string& source_;
  const char* last_read_;
  const char* counted_;
  int line_ = 1;
  std::vector<Open> open_;
  Value root_;
};

std::string quoted_text(const std::string& text) {
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void write_key(const Value& parent, std::size_t position, std::string& out) {
  if (parent.is_map()) {
    out.append(quoted_text(parent.keys()[position])).append(": ");
  }
}

void write_inline(const Value& value, std::string& out) {
  if (value.is_list() || value.is_map()) {
    out += value.is_map() ? '{' : '[';
    for (std::size_t i = 0; i < value.size(); ++i) {
      out += i == 0 ? "" : ", ";
      write_key(value, i, out);
      write_inline(value.items()[i], out);
    }
    out += value.is_map() ? '}' : ']';
  } else if (value.is_text()) {
    out += quoted_text(value.spelling());
  } else if (value.is_boolean()) {
    out += value.boolean() ? "true" : "false";
  } else {
    out +=
        value.is_number() && std::isfinite(value.number()) ? number_text(value.number()) : "null";
  }
}

bool is_flat(const Value& value) {
  return std::all_of(value.begin(), value.end(),
                     [](const Value& item) { return item.size() == 0; });
}

bool holds_map(const Value& value) {
  return std::any_of(value.begin(), value.end(),
                     [](const Value& item) { return item.is_map() || holds_map(item); });
}

void write_indented(const Value& value, std::size_t depth, std::string& out) {
  out += value.is_map() ? '{' : '[';
  for (std::size_t i = 0; i < value.size(); ++i) {
    const Value& item = value.items()[i];
    out.append(i == 0 ? "\n" : ",\n").append(2 * depth + 2, ' ');
    write_key(value, i, out);
    // A record in a list, such as one action with its probability, takes one line.
    const bool is_record = value.is_list() && item.is_map() && !holds_map(item);
    if (is_record || is_flat(item)) {
      write_inline(item, out);
    } else {
      write_indented(item, depth + 1, out);
    }
  }
  out.append("\n").append(2 * depth, ' ') += value.is_map() ? '}' : ']';
}

}  // namespace

std::optional<std::size_t> repeated_key(const Value& map) {
  const std::vector<std::string>& keys = map.keys();
  std::vector<std::size_t> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::tie(keys[a], a) < std::tie(keys[b], b);
  });
  const auto twin = std::adjacent_find(
      order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return keys[a] == keys[b]; });
  return twin != order.end() ? std::optional(twin[1]) : std::nullopt;
}

Value parse_json(std::string_view text, const std::string& source) {
  return Builder(text, source).parse();
}

std::string to_json(const Value& value) {
  std::string out;
  write_inline(value, out);
  return out;
}

std::string to_indented_json(const Value& value) {
  std::string out;
  if (value.size() == 0 || (value.is_list() && is_flat(value))) {
    write_inline(value, out);
  } else {
    write_indented(value, 0, out);
  }
  out += '\n';
  return out;
}

}  // namespace duelfield
