#include "formats/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/json.hpp"
#include "formats/text.hpp"

namespace duelfield {
namespace {

/// The first step of a dotted key, and the rest.
struct Split {
  std::string_view step;
  std::string_view rest;
};

Split split(const Value& parent, std::string_view key) {
  if (parent.contains(key)) {  // A name may hold dots of its own.
    return {key, {}};
  }
  const bool bracketed = key.starts_with('[') && key.find(']') != std::string_view::npos;
  const std::size_t end =
      std::min(bracketed ? key.find(']') + 1 : key.find_first_of(".[", 1), key.size());
  const std::string_view rest = key.substr(end);
  return {bracketed ? key.substr(1, end - 2) : key.substr(0, end),
          rest.size() > 1 && rest.starts_with('.') ? rest.substr(1) : rest};
}

std::optional<std::size_t> position_in(const Value& list, std::string_view step) {
  std::size_t position = 0;
  const auto [end, error] = std::from_chars(step.data(), step.data() + step.size(), position);
  const bool valid = error == std::errc() && end == step.data() + step.size();
  return valid && position < list.size() ? std::optional(position) : std::nullopt;
}

const Value* child_of(const Value& parent, std::string_view step) {
  if (!parent.is_list()) {
    return parent.find(step);
  }
  const auto position = position_in(parent, step);
  return position ? &parent[*position] : nullptr;
}

/// `parent` with `value` under `key`. With no value, the key is taken out of its map.
Value changed(Value parent, std::string_view key, const std::optional<Value>& value,
              std::size_t depth) {
  const auto [step, rest] = split(parent, key);
  if (step.empty() || step.starts_with('.')) {
    throw InputError("is no valid key; write it as game.troops or game.troops[0]");
  }
  if (depth == kMaximumNesting) {
    throw InputError(fmt::format("nesting is past the limit of {} levels", kMaximumNesting));
  }
  const Value* old = child_of(parent, step);
  if (parent.is_null()) {
    parent = Value::map();
    parent.set_line(value ? value->line() : 0);
  } else if (!parent.is_map() && old == nullptr) {
    throw InputError(fmt::format("{} has no item '{}'", parent.brief(), step));
  }
  if (!value && parent.is_map() && (rest.empty() || old == nullptr)) {
    parent.erase(step);
    return parent;
  }
  Value item = rest.empty() ? value.value_or(Value())
                            : changed(old != nullptr ? *old : Value(), rest, value, depth + 1);
  if (parent.is_map()) {
    parent.set(step, std::move(item));
    return parent;
  }
  std::vector<Value> items = parent.items();
  items[*position_in(parent, step)] = std::move(item);
  Value list = Value::list(std::move(items));
  list.set_line(parent.line());
  return list;
}

void change(Value& document, std::string_view key, const std::optional<Value>& value) {
  try {
    document = changed(document, key, value, 0);
  } catch (const InputError& error) {
    throw InputError(std::string(key), error.what());
  }
}

Value from_command_line(const Value& value) {
  Value result = value.is_list() ? Value::list() : value.is_map() ? Value::map() : value;
  for (std::size_t i = 0; i < value.size(); ++i) {
    if (value.is_map()) {
      result.append(value.keys()[i], from_command_line(value.items()[i]));
    } else {
      result.push_back(from_command_line(value[i]));
    }
  }
  result.set_line(kCommandLine);
  return result;
}

}  // namespace

Value read_yaml(const std::filesystem::path& path) {
  return parse_yaml(read_text(path, kMaximumConfigBytes), path.string());
}

Value read_json(const std::filesystem::path& path) {
  return parse_json(read_text(path, largest_readable_result()), path.string());
}

const Value* find_at(const Value& document, std::string_view key) {
  if (key.empty()) {
    return &document;
  }
  const auto [step, rest] = split(document, key);
  const Value* child = child_of(document, step);
  return child != nullptr ? find_at(*child, rest) : nullptr;
}

int line_at(const Value& document, std::string_view key) {
  const auto [step, rest] = split(document, key);
  const Value* child = key.empty() ? nullptr : child_of(document, step);
  const int line = child != nullptr ? line_at(*child, rest) : 0;
  return line != 0 ? line : document.line();
}

void set_at(Value& document, std::string_view key, Value value) {
  change(document, key, std::move(value));
}

std::string override_key(std::string_view assignment) {
  const std::string typed(assignment.substr(0, assignment.find('=')));
  return std::string(trim(decode_text(typed, "the key of an override")));
}

void apply_override(Value& document, std::string_view assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos || equals == 0) {
    throw InputError(std::string(assignment), "expected key=value, as in game.troops=[12,10]");
  }
  const std::string key = override_key(assignment);
  Value value;
  try {
    value = parse_yaml(decode_text(std::string(assignment.substr(equals + 1)), key), key);
  } catch (const InputError& error) {
    throw InputError(key, error.faults().front().message);
  }
  if (value.is_null() && value.spelling().empty()) {
    throw InputError(key, "has no value; write null to remove the key");
  }
  change(document, key, value.is_null() ? std::nullopt : std::optional(from_command_line(value)));
}

}  // namespace duelfield
