// Gambit's .efg format:
//
//   EFG 2 R "title" { "player" "player" } ["comment"] NODE...
//
//   c "node" SET ["name" { "move" probability ... }] OUTCOME ["name" { payoff payoff }]
//   p "node" PLAYER SET ["name" { "move" ... }]      OUTCOME ["name" { payoff payoff }]
//   t "node"                                         OUTCOME ["name" { payoff payoff }]
//
// Each node comes before its subtrees. A set or an outcome is described where its number first
// appears, and may be described again in the same way. Outcome 0 pays nothing.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "tree.hpp"

namespace duelfield::games {

/// Nothing recurses, so this is the limit on depth too.
inline constexpr std::size_t kMaximumNodes = 5'000'000;

struct Remark {
  int line = 0;
  std::string text;
};

/// Throws a Remark to refuse the text, and adds one to `warnings` where it had to guess.
Tree read_efg(std::string_view text, std::vector<Remark>& warnings);

/// The same game, with each description once and without the labels that are never shown.
std::string write_efg(const Tree& tree);

}  // namespace duelfield::games
