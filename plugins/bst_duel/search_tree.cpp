#include "search_tree.hpp"

#include <algorithm>
#include <duelfield/error.hpp>
#include <duelfield/rational.hpp>
#include <duelfield/vectorise.hpp>
#include <span>
#include <string>

namespace duelfield::games {
namespace {

/// The place of a subtree: `count` keys from `first` on, with their root at `depth`.
struct Subtree {
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t depth = 0;
};

/// The tree in which the root of each subtree has `keys_on_left(subtree)` keys on its left.
/// Subtrees are visited in preorder.
template <class Choice>
Action grow(std::size_t keys, const Choice& keys_on_left) {
  Action depths(keys);
  std::vector<Subtree> pending{{0, keys, 0}};
  while (!pending.empty()) {
    const auto [first, count, depth] = pending.back();
    pending.pop_back();
    if (count > 0) {
      const std::size_t left = keys_on_left(Subtree{first, count, depth});
      depths[first + left] = static_cast<double>(depth);
      pending.push_back({first + left + 1, count - left - 1, depth + 1});
      pending.push_back({first, left, depth + 1});
    }
  }
  return depths;
}

/// The interval dynamic programme: the best gain of a subtree is the most, over its roots, of the
/// root's gain and the best gains of both sides one level down. An empty subtree gains 0.
///
/// Below a horizon no key's gain changes any more, so every subtree there is as good as any other.
/// Replies to a strategy have their horizon just under its deepest key, which cuts the work from
/// n^4 / 12 steps to horizon * n^3 / 6.
template <class Number>
class IntervalTable {
 public:
  IntervalTable(std::span<const Number> gains, std::size_t keys)
      : keys_(keys), horizon_(horizon(gains, keys)), gains_(horizon_ + 1), layers_{0} {
    for (std::size_t depth = 0; depth <= horizon_; ++depth) {
      layers_.push_back(layers_.back() + start(largest_count(depth) + 1));
    }
    best_.resize(layers_.back());
    left_and_root_.resize(layers_[1]);
    for (std::size_t depth = horizon_ + 1; depth-- > 0;) {
      for (std::size_t key = 0; key < keys; ++key) {
        gains_[depth].push_back(gains[key * keys + depth]);
      }
      depth == horizon_ ? sum_intervals() : choose_roots(depth);
    }
  }

  /// Of equally good roots, takes the one nearest the middle, which keeps trees shallow.
  std::size_t keys_on_left(const Subtree& tree) const {
    const std::size_t middle = (tree.count - 1) / 2;
    if (tree.depth >= horizon_) {
      return middle;
    }
    const auto off_centre = [&](std::size_t left) {
      return std::max(left, middle) - std::min(left, middle);
    };
    std::size_t chosen = middle;
    Number most = gain_with(tree, middle);
    for (std::size_t left = 0; left < tree.count; ++left) {
      const Number gain = gain_with(tree, left);
      if (gain > most || (gain == most && off_centre(left) < off_centre(chosen))) {
        most = gain;
        chosen = left;
      }
    }
    return chosen;
  }

 private:
  static std::size_t horizon(std::span<const Number> gains, std::size_t keys) {
    std::size_t result = 0;
    for (std::size_t key = 0; key < keys; ++key) {
      const Number* gain = &gains[key * keys];
      std::size_t depth = keys - 1;
      while (depth > result && gain[depth - 1] == gain[depth]) {
        --depth;
      }
      result = depth;
    }
    return result;
  }

  /// A layer lists the subtrees by count, and then by first key.
  std::size_t start(std::size_t count) const { return count * (2 * keys_ + 3 - count) / 2; }
  /// The ancestors of a subtree take `depth` of the keys.
  std::size_t largest_count(std::size_t depth) const { return keys_ - depth; }

  Number gain_with(const Subtree& tree, std::size_t left) const {
    const Number* below = &best_[layers_[tree.depth + 1]];
    const std::size_t root = tree.first + left;
    return (below[start(left) + tree.first] + gains_[tree.depth][root]) +
           below[start(tree.count - left - 1) + root + 1];
  }

  void sum_intervals() {
    Number* best = &best_[layers_[horizon_]];
    for (std::size_t count = 1; count <= largest_count(horizon_); ++count) {
      for (std::size_t first = 0; first + count <= keys_; ++first) {
        best[start(count) + first] =
            best[start(count - 1) + first] + gains_[horizon_][first + count - 1];
      }
    }
  }

  /// Computes gain_with() for all first keys at once, in loops that vectorise.
  DUELFIELD_VECTORISED void choose_roots(std::size_t depth) {
    const Number* below = &best_[layers_[depth + 1]];
    Number* layer = &best_[layers_[depth]];
    const Number* root = gains_[depth].data();
    const auto larger = [](const Number& a, const Number& b) { return a > b ? a : b; };
    for (std::size_t count = 1; count <= largest_count(depth); ++count) {
      Number* __restrict best = layer + start(count);
      Number* __restrict newest = &left_and_root_[start(count - 1)];
      const std::size_t end = keys_ - count + 1;
      for (std::size_t first = 0; first < end; ++first) {
        best[first] = newest[first] = below[start(count - 1) + first] + root[first + count - 1];
      }
      const auto with = [&](std::size_t left) {
        return [lower = &left_and_root_[start(left)],
                upper = below + start(count - left - 1) + left + 1](std::size_t first) {
          return lower[first] + upper[first];
        };
      };
      // Four roots to a pass spare most of the stores. The last pass may repeat one.
      for (std::size_t left = 0; left + 1 < count; left += 4) {
        const auto a = with(left);
        const auto b = with(std::min(left + 1, count - 1));
        const auto c = with(std::min(left + 2, count - 1));
        const auto d = with(std::min(left + 3, count - 1));
        for (std::size_t first = 0; first < end; ++first) {
          best[first] =
              larger(larger(larger(a(first), b(first)), larger(c(first), d(first))), best[first]);
        }
      }
    }
  }

  std::size_t keys_;
  std::size_t horizon_;
  std::vector<std::vector<Number>> gains_;  ///< By depth, then key.
  std::vector<std::size_t> layers_;         ///< Where each depth's layer starts.
  std::vector<Number> best_;
  std::vector<Number>
      left_and_root_;  ///< The layer below, with the key after each subtree as its parent.
};

}  // namespace

template <class Number>
Action best_search_tree(const std::vector<Number>& gains, std::size_t keys) {
  const IntervalTable<Number> table(gains, keys);
  return grow(keys, [&](const Subtree& tree) { return table.keys_on_left(tree); });
}
template Action best_search_tree(const std::vector<double>&, std::size_t);
template Action best_search_tree(const std::vector<Rational>&, std::size_t);

void check_search_tree(const Action& depths) {
  grow(depths.size(), [&](const Subtree& tree) {
    const auto keys = std::span(depths).subspan(tree.first, tree.count);
    const auto depth = static_cast<double>(tree.depth);
    if (const auto roots = std::ranges::count(keys, depth); roots != 1) {
      const std::string first = std::to_string(tree.first);
      const std::string last = std::to_string(tree.first + tree.count - 1);
      const std::string who =
          tree.count == 1 ? "key " + first : "exactly one of the keys " + first + " to " + last;
      throw InputError("not a search tree: " + who + " must have depth " +
                       std::to_string(tree.depth));
    }
    return static_cast<std::size_t>(std::ranges::find(keys, depth) - keys.begin());
  });
}

std::vector<Action> list_search_trees(std::size_t keys, std::size_t limit) {
  // A tree is its choices in preorder. They advance like an odometer, the last one fastest.
  struct Choice {
    std::size_t left = 0;
    std::size_t count = 0;
  };
  std::vector<Choice> choices;
  std::vector<Action> trees;
  while (trees.size() < limit) {
    std::size_t visited = 0;
    trees.push_back(grow(keys, [&](const Subtree& tree) {
      if (visited == choices.size()) {
        choices.push_back({0, tree.count});
      }
      return choices[visited++].left;
    }));
    while (!choices.empty() && ++choices.back().left == choices.back().count) {
      choices.pop_back();
    }
    if (choices.empty()) {
      break;
    }
  }
  return trees;
}

}  // namespace duelfield::games
