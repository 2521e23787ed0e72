// One name in two spellings, which would otherwise become two nodes or two actions.
#pragma once

#include <duelfield/value.hpp>
#include <optional>
#include <string>
#include <vector>

#include "formats/reading.hpp"

namespace duelfield {

/// Each row starts with two names. `2` and `2.0` become one, as do the Unicode forms of a name,
/// unless `merge` is false. If the user has not said, that is a doubt; so are names that stay apart
/// though they differ only in case, or are the same number.
void unify_spellings(std::vector<Value>& rows, std::optional<bool> merge, Reading& reading);

/// For names that must stay as they are: two that unify_spellings would merge are a doubt.
void doubt_spellings(const std::vector<Value>& rows, Reading& reading);

/// Letters lose their accents, any space is a plain one, and what is left is written as `U+4E2D`.
std::string in_ascii(const std::string& text);

}  // namespace duelfield
