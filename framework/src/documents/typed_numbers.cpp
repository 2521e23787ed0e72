#include "documents/typed_numbers.hpp"

#include <fmt/format.h>

#include <map>

#include "exact/arithmetic.hpp"

namespace duelfield {
namespace {

std::string key_of_item(const Value& parent, const std::string& key, std::size_t position) {
  return parent.is_map() ? (key.empty() ? key : key + ".") + parent.keys()[position]
                         : fmt::format("{}[{}]", key, position);
}

void collect(const Value& value, const std::string& key, Value& typed) {
  try {
    if (const auto fraction = exact::fraction_lost_in_decimal(value)) {
      typed.append(key, *fraction);
    }
  } catch (const InputError& error) {
    throw InputError(key, error.what());
  }
  for (std::size_t i = 0; i < value.size(); ++i) {
    if (value[i].size() > 0 || (value[i].is_number() && !value[i].spelling().empty())) {
      collect(value[i], key_of_item(value, key, i), typed);
    }
  }
}

/// Takes what it uses out of `fractions`.
Value respelled(Value value, const std::string& key,
                std::map<std::string, std::string>& fractions) {
  if (const auto found = fractions.find(key); value.is_number() && found != fractions.end()) {
    // With a slash, a whole number's spelling counts however short it is.
    const std::string& fraction = found->second;
    value.set_spelling(fraction.find('/') == std::string::npos ? fraction + "/1" : fraction);
    if (exact::parse_fraction(fraction) != Rational::as_typed(value)) {
      throw InputError(fmt::format("'{}' is no fraction for the number at '{}'", fraction, key));
    }
    fractions.erase(found);
  }
  if (value.size() == 0) {
    return value;
  }
  Value result = value.is_map() ? Value::map() : Value::list();
  result.set_line(value.line());
  for (std::size_t i = 0; i < value.size(); ++i) {
    Value item = respelled(value[i], key_of_item(value, key, i), fractions);
    value.is_map() ? result.append(value.keys()[i], std::move(item))
                   : result.push_back(std::move(item));
  }
  return result;
}

}  // namespace

Value typed_numbers(const Value& game) {
  Value typed = Value::map();
  collect(game, "", typed);
  return typed;
}

Value with_typed_numbers(const Value& game, const Value& typed) {
  if (!typed.is_map()) {
    throw InputError("expected a map, got " + typed.brief());
  }
  std::map<std::string, std::string> fractions;
  for (std::size_t i = 0; i < typed.size(); ++i) {
    fractions[typed.keys()[i]] = typed[i].text();
  }
  exact::arithmetic();
  const Value result = respelled(game, "", fractions);
  if (!fractions.empty()) {
    throw InputError(fmt::format("the game has no number at '{}'", fractions.begin()->first));
  }
  return result;
}

}  // namespace duelfield
