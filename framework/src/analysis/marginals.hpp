// A strategy's marginals as a tidy table: a row for each number, with the labels that tell what it
// is.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "game/instance.hpp"

namespace duelfield {

struct TidyTable {
  std::vector<std::string> columns;  ///< In lower case, with '_' for spaces.
  std::vector<std::vector<Value>> rows;
};

/// The first that the game has of: its own table of marginals, its display's first picture, its
/// display's first table, its quantities, and the coordinates of its embedding that are not zero.
TidyTable marginals_table(const Instance& game, int player, const Mixture& strategy);

/// Both players' tables as one, after a column `player`. An empty strategy is left out.
TidyTable marginals_table(const Instance& game, const std::array<Mixture, 2>& strategies);

std::string to_csv(const TidyTable& table);

}  // namespace duelfield
