// Binary search trees over the keys 0 to n - 1, each held as the depths of its keys.
#pragma once

#include <cstddef>
#include <duelfield/strategy.hpp>
#include <vector>

namespace duelfield::games {

/// The tree that maximises the sum of gains[key * keys + depth of key]. `Number` is double or
/// Rational.
template <class Number>
Action best_search_tree(const std::vector<Number>& gains, std::size_t keys);

/// Throws InputError, with the cause, unless some search tree has these depths.
void check_search_tree(const Action& depths);

/// Every tree once, or the first `limit` of them.
std::vector<Action> list_search_trees(std::size_t keys, std::size_t limit);

}  // namespace duelfield::games
