// Conversions between the C++ types and their borrowed C views. Not part of the public interface.
#pragma once

#include <duelfield/extensions.h>

#include <duelfield/strategy.hpp>
#include <duelfield/value.hpp>
#include <stdexcept>
#include <vector>

namespace duelfield::detail {

inline df_action view(const Action& action) { return {action.data(), action.size()}; }
inline Action copy(df_action action) { return {action.numbers, action.numbers + action.size}; }

inline Mixture copy(const df_mixture& mixture) {
  Mixture result;
  for (std::size_t i = 0; i < mixture.size; ++i) {
    result.push_back({mixture.probabilities[i], copy(mixture.actions[i])});
  }
  return result;
}

inline Value copy(const df_value& source) {
  Value result;
  switch (source.kind) {
    case DF_NULL:
      break;
    case DF_BOOLEAN:
      result = source.number != 0;
      break;
    case DF_NUMBER:
      result = source.number;
      break;
    case DF_TEXT:
      result = "";
      break;
    case DF_LIST: {
      std::vector<Value> items;
      items.reserve(source.size);
      for (std::size_t i = 0; i < source.size; ++i) {
        items.push_back(copy(source.items[i]));
      }
      result = Value::list(std::move(items));
      break;
    }
    case DF_MAP:
      result = Value::map();
      for (std::size_t i = 0; i < source.size; ++i) {
        const df_value& item = source.items[i];
        result.append(item.key != nullptr ? item.key : "", copy(item));
      }
      break;
    default:
      throw std::invalid_argument("a df_value has an unknown kind");
  }
  if (source.text != nullptr) {
    result.set_spelling(source.text);
  }
  result.set_line(source.line);
  return result;
}

// The library and its users' programs each compile this class, and the loader picks one copy of
// each member. So every layout needs a namespace of its own; the first release's has none.
inline namespace flat_view {

/// A value as a df_value tree, valid while this object lives.
class ValueView {
 public:
  explicit ValueView(Value value) : value_(std::move(value)), nodes_(count(value_)) {
    std::size_t used = 1;
    convert(value_, nodes_[0], used);
  }
  ValueView(const ValueView&) = delete;
  ValueView& operator=(const ValueView&) = delete;

  const df_value* get() const { return nodes_.data(); }

 private:
  static std::size_t count(const Value& value) {
    std::size_t nodes = 1;
    for (const Value& item : value) {
      nodes += item.is_list() || item.is_map() ? count(item) : 1;
    }
    return nodes;
  }

  /// Its descendants take the nodes from `used` on.
  void convert(const Value& value, df_value& result, std::size_t& used) {
    result.kind = static_cast<std::int32_t>(value.kind());
    result.line = value.line();
    if (value.is_number() || value.is_boolean()) {
      result.number = value.is_number() ? value.number() : static_cast<double>(value.boolean());
    }
    if (value.is_text() || !value.spelling().empty()) {
      result.text = value.spelling().c_str();
    }
    result.size = value.size();
    if (result.size > 0) {
      df_value* const items = &nodes_[used];
      used += result.size;
      for (std::size_t i = 0; i < result.size; ++i) {
        convert(value.items()[i], items[i], used);
        items[i].key = value.is_map() ? value.keys()[i].c_str() : nullptr;
      }
      result.items = items;
    }
  }

  Value value_;
  std::vector<df_value> nodes_;  ///< The root comes first.
};

}  // namespace flat_view
}  // namespace duelfield::detail
