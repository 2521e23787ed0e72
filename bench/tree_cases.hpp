#pragma once

#include "cases.hpp"

namespace duelfield::bench {

/// Poker and liar's dice from game_trees.py, each against the sequence-form LP.
std::vector<Case> tree_cases();

}  // namespace duelfield::bench
