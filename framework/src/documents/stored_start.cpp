#include "documents/stored_start.hpp"

#include <fmt/format.h>

#include "formats/document.hpp"
#include "formats/text.hpp"

namespace duelfield {

Start start_from(const StoredResult& stored, const Instance& game) {
  try {
    if (const Value* type = find_at(stored.document, "game.type");
        type != nullptr && *type != Value(game.name())) {
      throw InputError("game.type", fmt::format("is {}, so this result cannot start a game of '{}'",
                                                type->brief(), game.name()));
    }
    return read_start(game, stored.result.strategies);
  } catch (const InputError& error) {
    throw locate(stored, error.faults());
  }
}

std::vector<std::string> notes_on(const Start& start, const StoredResult& stored) {
  std::vector<std::string> notes;
  for (const int player : {0, 1}) {
    if (start.illegal[player] > 0) {
      const int line = line_at(stored.document, fmt::format("players[{}].strategy", player));
      notes.push_back(fmt::format(
          "warning: {}: {} of player {}'s {} actions are illegal in this game, and are left out",
          place(stored.source, line), start.illegal[player], player + 1,
          stored.result.strategies[player].size()));
    }
  }
  return notes;
}

}  // namespace duelfield
