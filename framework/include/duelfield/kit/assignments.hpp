// The ways to put each item in one slot, where a slot has room for only so many. With as many slots
// as items and room for one in each, they are the rankings.
//
// An action lists the slot of each item. The embedding has one 0/1 coordinate per item and slot.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <duelfield/kit/detail/best_assignment.hpp>
#include <duelfield/kit/detail/exchanges.hpp>
#include <duelfield/kit/names.hpp>
#include <duelfield/plugin.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace duelfield::kit {

class Assignments {
 public:
  static constexpr bool kRelaxationIsExact = true;

  /// `room` has a number for each slot, or is empty for 1 each. Throws InputError unless every slot
  /// has some room, and all items fit.
  Assignments(std::vector<std::string> items, std::vector<std::string> slots,
              std::vector<std::size_t> room = {})
      : items_(std::move(items)),
        slots_(std::move(slots)),
        slot_index_(slots_),
        room_(std::move(room)) {
    if (room_.empty()) {
      room_.assign(slots_.size(), 1);
    }
    if (room_.size() != slots_.size() || std::count(room_.begin(), room_.end(), 0) > 0) {
      throw InputError("each of the " + std::to_string(slots_.size()) +
                       " slots needs room for at least one item");
    }
    for (std::size_t& each : room_) {
      each = std::min(each, items_.size());
      total_room_ += each;
    }
    if (items_.empty() || total_room_ < items_.size()) {
      throw InputError("there are " + std::to_string(items_.size()) + " items, and room for " +
                       std::to_string(total_room_));
    }
  }

  std::size_t coordinate(std::size_t item, std::size_t slot) const {
    return item * slots_.size() + slot;
  }

  std::size_t dimension() const { return coordinate(items_.size(), 0); }

  SparseVector embed(const Action& slots) const {
    SparseVector embedding(items_.size());
    for (std::size_t item = 0; item < items_.size(); ++item) {
      embedding[item].index = coordinate(item, static_cast<std::size_t>(slots[item]));
    }
    return embedding;
  }

  template <class Number>
  Action best(const std::vector<Number>& objective) const {
    return detail::AugmentingPaths<Number>(objective.data(), items_.size(), room_).assign().value();
  }

  std::optional<Action> best_within(const SparseVector& objective) const {
    std::vector<double> gains(dimension(), -kInfinity);
    for (const auto& [index, gain] : objective) {
      gains[index] = gain;
    }
    return detail::AugmentingPaths<double>(gains.data(), items_.size(), room_).assign();
  }

  /// Swaps the slots of two items.
  std::optional<Action> repair(const Action& slots, const double* scores) const {
    return detail::repair_by_exchanges(
        slots, 2 * static_cast<int>(items_.size()),
        [&](std::size_t item, std::size_t slot) { return scores[coordinate(item, slot)]; },
        [](int first, int second, detail::Dice& /*dice*/) {
          return std::array{second, first};
        });
  }

  /// Each slot is an index or a name.
  Action read(const Value& written) const {
    expect_list(written, items_.size(), "slots");
    Action slots;
    std::vector<std::size_t> left = room_;
    for (const Value& entry : written) {
      const std::size_t slot = slot_index_.read(entry);
      if (left[slot]-- == 0) {
        throw InputError(slots_[slot] + " has room for only " + std::to_string(room_[slot]));
      }
      slots.push_back(static_cast<double>(slot));
    }
    return slots;
  }

  /// The transportation polytope.
  void relax(ConstraintBuilder& constraints) const {
    std::vector<SparseVector> by_slot(slots_.size());
    for (std::size_t item = 0; item < items_.size(); ++item) {
      SparseVector placed;
      for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
        placed.push_back({coordinate(item, slot), 1});
        by_slot[slot].push_back(placed.back());
      }
      constraints.equal(placed, 1);
    }
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      const auto room = static_cast<double>(room_[slot]);
      constraints.between(by_slot[slot], total_room_ == items_.size() ? room : -kInfinity, room);
    }
  }

  /// In lexicographic order, by backtracking.
  std::vector<Action> enumerate(std::size_t limit) const {
    std::vector<Action> actions;
    std::vector<std::size_t> left = room_;
    Action slots;
    for (std::size_t slot = 0; actions.size() < limit;) {
      if (slot == slots_.size() || slots.size() == items_.size()) {
        if (slots.empty()) {
          break;
        }
        slot = static_cast<std::size_t>(slots.back());
        slots.pop_back();
        ++left[slot++];
      } else if (left[slot] == 0) {
        ++slot;
      } else {
        --left[slot];
        slots.push_back(static_cast<double>(std::exchange(slot, 0)));
        if (slots.size() == items_.size()) {
          actions.push_back(slots);
        }
      }
    }
    return actions;
  }

  std::string coordinate_name(std::size_t index) const {
    return items_[index / slots_.size()] + ": " + slots_[index % slots_.size()];
  }

 private:
  std::vector<std::string> items_;
  std::vector<std::string> slots_;
  NameIndex slot_index_;
  std::vector<std::size_t> room_;
  std::size_t total_room_ = 0;
};

}  // namespace duelfield::kit
