// Trees from YAML and JSON files, and changes to them by dotted key.
#pragma once

#include <duelfield/value.hpp>
#include <filesystem>
#include <string>
#include <string_view>

namespace duelfield {

/// The line() of every value that came from an override.
inline constexpr int kCommandLine = -1;

/// One YAML document, with aliases and `<<` merges expanded. A plain scalar is a number if
/// parse_number reads it, and keeps its spelling; `no` and `yes` are texts. An item of a map has
/// the line of its key. Throws InputError, naming `source` and the line, for whatever is malformed,
/// ambiguous or past a limit.
Value parse_yaml(const std::string& text, const std::string& source);

Value read_yaml(const std::filesystem::path& path);
Value read_json(const std::filesystem::path& path);

/// The value under a key such as `game.troops`, `game.troops[1]` or `game.troops.1`; or null.
const Value* find_at(const Value& document, std::string_view key);

/// The line of the value under `key`, or else of the nearest value that would contain it.
int line_at(const Value& document, std::string_view key);

/// Sets the value under `key`, and makes any maps on the way. Throws InputError, with that key, if
/// the way leads through a scalar or past the end of a list.
void set_at(Value& document, std::string_view key, Value value);

/// The part of `key=value` before the sign, decoded as a file is. Throws InputError.
std::string override_key(std::string_view assignment);

/// Applies `key=value`, where the value is YAML; `key=null` removes the key. Throws InputError.
void apply_override(Value& document, std::string_view assignment);

}  // namespace duelfield
