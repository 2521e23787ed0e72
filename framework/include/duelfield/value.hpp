#pragma once

#include <duelfield/plugin.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <duelfield/error.hpp>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace duelfield {

/// The shortest text that reads back as `number`, whatever the locale; whole numbers in full.
inline std::string number_text(double number) {
  std::array<char, 32> buffer{};
  char* const last = buffer.data() + buffer.size();
  const bool whole = std::abs(number) < 1e15 && number == std::floor(number);
  char* end = whole ? std::to_chars(buffer.data(), last, static_cast<std::int64_t>(number)).ptr
                    : std::to_chars(buffer.data(), last, number).ptr;
  return {buffer.data(), end};
}

/// A JSON-like tree. Maps keep their order. Copies are cheap: they share storage until changed.
/// Reading a value as the wrong kind throws InputError.
class Value {
 public:
  enum class Kind : std::int32_t {
    kNull = DF_NULL,
    kBoolean = DF_BOOLEAN,
    kNumber = DF_NUMBER,
    kText = DF_TEXT,
    kList = DF_LIST,
    kMap = DF_MAP
  };

  Value() = default;
  template <class T, std::enable_if_t<std::is_arithmetic_v<T>, int> = 0>
  Value(T number)
      : kind_(std::is_same_v<T, bool> ? Kind::kBoolean : Kind::kNumber),
        number_(static_cast<double>(number)) {}
  Value(std::string text) : kind_(Kind::kText) { own().text = std::move(text); }
  Value(const char* text) : Value(std::string(text)) {}
  template <class T>
  Value(const std::vector<T>& items) : kind_(Kind::kList) {
    own().items.assign(items.begin(), items.end());
  }

  static Value list(std::vector<Value> items = {}) {
    Value result;
    result.kind_ = Kind::kList;
    result.own().items = std::move(items);
    return result;
  }
  static Value map(std::initializer_list<std::pair<std::string, Value>> entries = {}) {
    Value result;
    result.kind_ = Kind::kMap;
    for (const auto& [key, item] : entries) {
      result.append(key, item);
    }
    return result;
  }

  Kind kind() const { return kind_; }
  bool is_null() const { return kind_ == Kind::kNull; }
  bool is_boolean() const { return kind_ == Kind::kBoolean; }
  bool is_number() const { return kind_ == Kind::kNumber; }
  bool is_integer() const {
    return is_number() && std::abs(number_) <= kLargestInteger && number_ == std::floor(number_);
  }
  bool is_text() const { return kind_ == Kind::kText; }
  bool is_list() const { return kind_ == Kind::kList; }
  bool is_map() const { return kind_ == Kind::kMap; }

  bool boolean() const { return expect(is_boolean(), "true or false").number_ != 0; }
  double number() const { return expect(is_number(), "a number").number_; }
  std::int64_t integer() const {
    return static_cast<std::int64_t>(expect(is_integer(), "a whole number").number_);
  }
  /// A whole number from 0 to `count` - 1.
  std::size_t index(std::size_t count) const {
    if (!is_integer() || number_ < 0 || number_ >= static_cast<double>(count)) {
      refuse("a whole number from 0 to " + number_text(static_cast<double>(count) - 1));
    }
    return static_cast<std::size_t>(number_);
  }
  /// Any scalar as it was typed, so that a name such as `007` or `no` survives.
  std::string text() const {
    if (is_list() || is_map()) {
      refuse("a text");
    }
    if (is_text() || !spelling().empty()) {
      return spelling();
    }
    if (is_boolean()) {
      return number_ != 0 ? "true" : "false";
    }
    return is_number() ? number_text(number_) : "";
  }
  std::vector<double> numbers() const {
    std::vector<double> result;
    for (const Value& item : expect(is_list(), "a list of numbers")) {
      result.push_back(item.number());
    }
    return result;
  }
  std::vector<std::string> texts() const {
    std::vector<std::string> result;
    for (const Value& item : expect(is_list(), "a list of texts")) {
      result.push_back(item.text());
    }
    return result;
  }

  /// The items of a list or a map; a scalar has none.
  const std::vector<Value>& items() const { return body().items; }
  const std::vector<std::string>& keys() const { return body().keys; }
  std::size_t size() const { return items().size(); }
  std::vector<Value>::const_iterator begin() const { return items().begin(); }
  std::vector<Value>::const_iterator end() const { return items().end(); }
  const Value& operator[](std::size_t position) const {
    if (position >= size()) {
      refuse("a list of at least " + std::to_string(position + 1) + " items");
    }
    return items()[position];
  }

  /// The item under `key`, or null. Linear in the size of the map.
  const Value* find(std::string_view key) const {
    const std::size_t position = position_of(key);
    return position < keys().size() ? &items()[position] : nullptr;
  }
  bool contains(std::string_view key) const { return find(key) != nullptr; }
  const Value& operator[](std::string_view key) const {
    const Value* item = expect(is_map(), "a map").find(key);
    if (item == nullptr) {
      throw InputError(std::string(key), "is missing");
    }
    return *item;
  }

  void push_back(Value item) {
    expect(is_list(), "a list");
    own().items.push_back(std::move(item));
  }
  /// Adds a key that the map does not have yet, in constant time.
  void append(std::string key, Value item) {
    expect(is_map(), "a map");
    own().keys.push_back(std::move(key));
    own().items.push_back(std::move(item));
  }
  void set(std::string_view key, Value item) {
    const std::size_t position = position_of(key);
    if (position < keys().size()) {
      own().items[position] = std::move(item);
    } else {
      append(std::string(key), std::move(item));
    }
  }
  void erase(std::string_view key) {
    const auto position = static_cast<std::ptrdiff_t>(position_of(key));
    if (contains(key)) {
      Body& changed = own();
      changed.keys.erase(changed.keys.begin() + position);
      changed.items.erase(changed.items.begin() + position);
    }
  }

  /// Where a reader found the value; 0 if unknown.
  int line() const { return line_; }
  void set_line(int line) { line_ = line; }
  /// How a scalar was typed, where text() would otherwise differ.
  const std::string& spelling() const { return body().text; }
  void set_spelling(std::string spelling) { own().text = std::move(spelling); }

  /// A few words for an error message: `'abc'`, `2.5` or `a list of 3 items`.
  std::string brief() const {
    if (is_list()) {
      return "a list of " + std::to_string(size()) + (size() == 1 ? " item" : " items");
    }
    if (is_map() || is_null()) {
      return is_map() ? "a map" : "nothing";
    }
    return is_text() ? "'" + text() + "'" : text();
  }

  /// Compares contents, not lines or spellings.
  friend bool operator==(const Value& a, const Value& b) {
    return a.kind_ == b.kind_ && a.number_ == b.number_ && a.keys() == b.keys() &&
           a.items() == b.items() && (!a.is_text() || a.spelling() == b.spelling());
  }
  friend bool operator!=(const Value& a, const Value& b) { return !(a == b); }

 private:
  static constexpr double kLargestInteger = 9007199254740992.0;  // 2^53

  struct Body {
    std::string text;
    std::vector<Value> items;
    std::vector<std::string> keys;
  };

  const Body& body() const {
    static const Body empty;
    return body_ ? *body_ : empty;
  }
  Body& own() {
    if (body_.use_count() != 1) {
      body_ = std::make_shared<Body>(body());
    }
    return *body_;
  }
  std::size_t position_of(std::string_view key) const {
    std::size_t position = 0;
    while (position < keys().size() && keys()[position] != key) {
      ++position;
    }
    return position;
  }
  [[noreturn]] void refuse(const std::string& wanted) const {
    throw InputError("expected " + wanted + ", got " + brief());
  }
  const Value& expect(bool holds, const char* wanted) const {
    if (!holds) {
      refuse(wanted);
    }
    return *this;
  }

  Kind kind_ = Kind::kNull;
  int line_ = 0;
  double number_ = 0;
  std::shared_ptr<Body> body_;
};

}  // namespace duelfield
