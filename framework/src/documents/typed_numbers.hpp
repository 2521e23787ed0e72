// JSON has no way to write a third. Where an exact game is stored, a map beside it holds what its
// numbers lose, as {"weights[0]": "1/3"}. Any other number is the decimal that is written.
#pragma once

#include <duelfield/value.hpp>

namespace duelfield {

/// Throws InputError, under the number's key, if one cannot be read as a fraction.
Value typed_numbers(const Value& game);

/// Gives the numbers of `game` their spellings back. Throws InputError for a map that does not fit.
Value with_typed_numbers(const Value& game, const Value& typed);

}  // namespace duelfield
