// A stored result as the start of another solve.
#pragma once

#include <string>
#include <vector>

#include "documents/result.hpp"
#include "solver/start.hpp"

namespace duelfield {

/// The result may be of a neighbouring game. Throws InputError, located, if it is of another type
/// of game, or holds a negative probability.
Start start_from(const StoredResult& stored, const Instance& game);

/// A warning for each player whose actions were not all legal.
std::vector<std::string> notes_on(const Start& start, const StoredResult& stored);

}  // namespace duelfield
