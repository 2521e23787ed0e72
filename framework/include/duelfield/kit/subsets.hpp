// The ways to pick a given number of items.
//
// An action lists the items' indices in ascending order, and is written as their names. The
// embedding has one 0/1 coordinate per item.
#pragma once

#include <algorithm>
#include <cstddef>
#include <duelfield/kit/detail/item_names.hpp>
#include <duelfield/plugin.hpp>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace duelfield::kit {

class Subsets {
 public:
  static constexpr bool kRelaxationIsExact = true;

  /// Throws InputError if there are too few items.
  Subsets(std::vector<std::string> items, std::size_t size)
      : items_(std::move(items)), size_(size) {
    if (items_.size() == 0 || size_ > items_.size()) {
      throw InputError("cannot pick " + std::to_string(size_) + " of " +
                       std::to_string(items_.size()) + " items");
    }
  }

  std::size_t dimension() const { return items_.size(); }
  SparseVector embed(const Action& items) const { return detail::indicator(items); }

  template <class Number>
  Action best(const std::vector<Number>& objective) const {
    const std::vector<std::size_t> items =
        largest(dimension(), [&](std::size_t item) -> const Number& { return objective[item]; });
    return Action(items.begin(), items.end());
  }

  std::optional<Action> best_within(const SparseVector& objective) const {
    if (objective.size() < size_) {
      return std::nullopt;
    }
    Action items;
    for (const std::size_t place :
         largest(objective.size(), [&](std::size_t i) { return objective[i].value; })) {
      items.push_back(static_cast<double>(objective[place].index));
    }
    return items;
  }

  Value write(const Action& items) const { return items_.write(items); }

  /// Names or indices, in any order.
  Action read(const Value& written) const {
    expect_list(written, size_, "items");
    Action items;
    for (const Value& entry : written) {
      items.push_back(static_cast<double>(items_.read(entry)));
    }
    std::sort(items.begin(), items.end());
    if (const auto twice = std::adjacent_find(items.begin(), items.end()); twice != items.end()) {
      throw InputError("'" + items_[static_cast<std::size_t>(*twice)] + "' is picked twice");
    }
    return items;
  }

  /// The hypersimplex.
  void relax(ConstraintBuilder& constraints) const {
    SparseVector picked;
    for (std::size_t item = 0; item < dimension(); ++item) {
      constraints.bounds(item, 0, 1);
      picked.push_back({item, 1});
    }
    constraints.equal(picked, static_cast<double>(size_));
  }

  /// In lexicographic order.
  std::vector<Action> enumerate(std::size_t limit) const {
    Action items(size_);
    std::iota(items.begin(), items.end(), 0);
    std::vector<Action> actions;
    while (actions.size() < limit) {
      actions.push_back(items);
      auto moved = items.end();
      for (auto last = static_cast<double>(dimension());
           moved != items.begin() && moved[-1] == --last;) {
        --moved;
      }
      if (moved == items.begin()) {
        break;
      }
      std::iota(moved - 1, items.end(), moved[-1] + 1);
    }
    return actions;
  }

  std::string coordinate_name(std::size_t item) const { return items_[item]; }

 private:
  /// The places of the largest gains, in ascending order. A tie goes to the earlier place.
  template <class Gain>
  std::vector<std::size_t> largest(std::size_t count, const Gain& gain) const {
    std::vector<std::size_t> places(count);
    std::iota(places.begin(), places.end(), 0);
    std::nth_element(places.begin(), places.begin() + static_cast<std::ptrdiff_t>(size_),
                     places.end(), [&](std::size_t a, std::size_t b) {
                       return gain(a) != gain(b) ? gain(a) > gain(b) : a < b;
                     });
    places.resize(size_);
    std::sort(places.begin(), places.end());
    return places;
  }

  detail::ItemNames items_;
  std::size_t size_;
};

}  // namespace duelfield::kit
