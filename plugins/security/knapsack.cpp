// A knapsack approximation scheme: trimmed dominance lists around the greedy packing.
//
// Packing by gain per cost until an item no longer fits sets a price on capacity, and a bound that
// no packing exceeds. Any other packing flips some items in or out, and falls short of the bound by
// at least the sum of their losses |gain - price * cost|. Items join the search in order of loss,
// until the next cannot lead to anything better by more than the accuracy.
//
// Sets of flips are kept in two lists, each ascending in both cost and gain, and the best packing
// takes one set from each. That matters here: at an equilibrium the gains are nearly proportional
// to the costs, so that hardly any set dominates another, and one list would need the square of
// their length. Trimming drops a set that gains barely more than a cheaper one. The error adds up
// what trimming lost and what the sets left unexplored might still have gained.
#include "knapsack.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

namespace duelfield::games {
namespace {

/// Trimming coarsens to keep each list about this short. Two such lists cover 2^44 packings.
constexpr std::size_t kLongestList = std::size_t{1} << 22;
/// List entries handled in one call, which bounds both its time and its memory.
constexpr std::size_t kMostWork = std::size_t{1} << 26;

/// What flipping some items changes, relative to the greedy packing.
struct Change {
  std::int64_t cost = 0;
  double gain = 0;
  std::uint32_t trail = 0;  ///< Its last flip in the search's trails; 0 for none.
};

/// How far some flips together can change the cost.
struct Reach {
  std::int64_t least = 0;
  std::int64_t most = 0;
};

class Search {
 public:
  Search(const std::vector<KnapsackItem>& items, std::int64_t capacity, double accuracy)
      : items_(items), taken_(items.size()), room_(capacity), accuracy_(accuracy) {
    pack_greedily();
  }

  Packing run() {
    for (const std::size_t item : candidates_) {
      const Change flip = flip_of(item);
      const bool error_is_final = trimmed_ >= bound() - best_gain_;
      if (!is_promising(bound() - loss(flip)) || error_is_final || work_ > kMostWork) {
        unexplored_ = std::max(unexplored_, bound() - loss(flip));
        break;
      }
      const int side = lists_[0].size() <= lists_[1].size() ? 0 : 1;
      (flip.cost > 0 ? outside_[side].most : outside_[side].least) -= flip.cost;
      extend(lists_[side], outside_[side], item);
      combine();
    }
    for (std::uint32_t trail : best_trails_) {
      for (; trail != 0; trail = trails_[trail].previous) {
        taken_[trails_[trail].item].flip();
      }
    }
    const double highest = std::min(bound(), std::max(unexplored_, best_gain_) + trimmed_);
    return {taken_, std::max(0.0, highest - best_gain_)};
  }

 private:
  struct Flip {
    std::uint32_t item = 0;
    std::uint32_t previous = 0;
  };

  void pack_greedily() {
    double total_gain = 0;
    for (std::size_t item = 0; item < items_.size(); ++item) {
      const auto [cost, gain] = items_[item];
      taken_[item] = gain > 0 && cost == 0;
      if (gain > 0 && cost > 0 && cost <= room_) {
        candidates_.push_back(item);
        total_gain += gain;
      }
    }
    // Finer differences are rounding, and chasing them would fill the lists.
    accuracy_ = std::max(accuracy_, 16 * std::numeric_limits<double>::epsilon() * total_gain);
    const auto density = [&](std::size_t item) {
      return items_[item].gain / static_cast<double>(items_[item].cost);
    };
    std::ranges::stable_sort(candidates_, std::greater(), density);
    std::ptrdiff_t packed = 0;
    for (const std::size_t item : candidates_) {
      if (items_[item].cost > room_) {
        price_ = density(item);
        break;
      }
      taken_[item] = true;
      room_ -= items_[item].cost;
      ++packed;
    }
    // Among equal losses, items inside and outside the packing take turns.
    std::vector<std::ptrdiff_t> turn(items_.size());
    for (std::ptrdiff_t rank = 0; rank < std::ssize(candidates_); ++rank) {
      turn[candidates_[static_cast<std::size_t>(rank)]] = std::abs(4 * (rank - packed) + 1);
    }
    std::ranges::sort(candidates_, {},
                      [&](std::size_t item) { return std::pair(loss(flip_of(item)), turn[item]); });
    for (const std::size_t item : candidates_) {
      (taken_[item] ? outside_[0].least : outside_[0].most) += flip_of(item).cost;
    }
    outside_[1] = outside_[0];
  }

  Change flip_of(std::size_t item) const {
    const auto [cost, gain] = items_[item];
    return taken_[item] ? Change{-cost, -gain} : Change{cost, gain};
  }
  double bound() const { return price_ * static_cast<double>(room_); }
  double loss(const Change& change) const {
    return price_ * static_cast<double>(change.cost) - change.gain;
  }
  /// The most that `change` can lead to. Other flips gain at most the price of what they add.
  double ceiling(const Change& change, const Reach& others) const {
    const std::int64_t room = room_ - change.cost;
    return room < others.least
               ? 0
               : change.gain + price_ * static_cast<double>(std::min(room, others.most));
  }
  bool is_promising(double most_gain) const { return most_gain > best_gain_ + accuracy_ / 2; }

  /// Merges the list with its copy that also flips `item`.
  void extend(std::vector<Change>& list, const Reach& others, std::size_t item) {
    const Change flip = flip_of(item);
    double spacing = accuracy_ / 2 / static_cast<double>(candidates_.size());
    if (list.size() > kLongestList / 2) {
      const double spread = list.back().gain - list.front().gain + std::abs(flip.gain);
      spacing = std::max(spacing, spread / kLongestList);
    }
    std::vector<Change> merged;
    double worst_trim = 0;
    const auto keeps = [&](const Change& change) {
      if (const double most_gain = ceiling(change, others); !is_promising(most_gain)) {
        unexplored_ = std::max(unexplored_, most_gain);
        return false;
      }
      if (!merged.empty() && change.gain <= merged.back().gain + spacing) {
        worst_trim = std::max(worst_trim, change.gain - merged.back().gain);
        return false;
      }
      return true;
    };
    auto plain = list.begin();
    const auto merge_plain_up_to = [&](std::int64_t cost) {
      for (; plain != list.end() && plain->cost <= cost; ++plain) {
        if (keeps(*plain)) {
          merged.push_back(*plain);
        }
      }
    };
    for (const Change& change : list) {
      const Change flipped{change.cost + flip.cost, change.gain + flip.gain,
                           static_cast<std::uint32_t>(trails_.size())};
      merge_plain_up_to(flipped.cost);
      if (keeps(flipped)) {
        merged.push_back(flipped);
        trails_.push_back({static_cast<std::uint32_t>(item), change.trail});
      }
    }
    merge_plain_up_to(std::numeric_limits<std::int64_t>::max());
    trimmed_ += worst_trim;
    list = std::move(merged);
  }

  /// Pairs each set of the first list with the dearest of the second that still fits.
  void combine() {
    work_ += lists_[0].size() + lists_[1].size();
    auto second = lists_[1].rbegin();
    for (const Change& first : lists_[0]) {
      while (second != lists_[1].rend() && first.cost + second->cost > room_) {
        ++second;
      }
      if (second != lists_[1].rend() && first.gain + second->gain > best_gain_) {
        best_gain_ = first.gain + second->gain;
        best_trails_ = {first.trail, second->trail};
      }
    }
  }

  const std::vector<KnapsackItem>& items_;
  std::vector<bool> taken_;  ///< The greedy packing, until the best flips are applied.
  std::int64_t room_;        ///< What the greedy packing leaves of the capacity.
  double accuracy_;
  double price_ = 0;
  std::vector<std::size_t> candidates_;

  std::array<std::vector<Change>, 2> lists_{{{Change()}, {Change()}}};
  std::array<Reach, 2> outside_;  ///< Of the items that are not in each list.
  std::vector<Flip> trails_{Flip()};
  std::array<std::uint32_t, 2> best_trails_{};
  double best_gain_ = 0;
  double unexplored_ = 0;  ///< The most that a set left out of the lists could lead to.
  double trimmed_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

Packing pack(const std::vector<KnapsackItem>& items, std::int64_t capacity, double accuracy) {
  return Search(items, capacity, accuracy).run();
}

}  // namespace duelfield::games
