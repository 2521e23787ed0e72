// The best way to spend a budget over fields: one option per field, amounts summing to the budget
// (or to no more), gains summing to as much as possible.
//
// The dynamic programme is best[i][s] = max over options (best[i-1][s - amount] + gain), from
// best[0][0] = 0 alone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <duelfield/vectorise.hpp>
#include <limits>
#include <optional>
#include <type_traits>
#include <vector>

namespace duelfield::kit::detail {

/// A view of one field's options, in ascending order of amount.
template <class Number>
struct Options {
  const int* amounts = nullptr;
  const Number* gains = nullptr;
  std::size_t size = 0;

  int least() const { return amounts[0]; }
  int most() const { return amounts[size - 1]; }
};

template <class Number>
using Menu = std::vector<Options<Number>>;

template <class Number>
class OwnedMenu {
 public:
  void reserve(std::size_t options) {
    amounts_.reserve(options);
    gains_.reserve(options);
  }
  void add(int amount, const Number& gain) {
    amounts_.push_back(amount);
    gains_.push_back(gain);
  }
  void end_field() { ends_.push_back(amounts_.size()); }

  Menu<Number> menu() const {
    Menu<Number> result;
    std::size_t first = 0;
    for (const std::size_t end : ends_) {
      result.push_back({amounts_.data() + first, gains_.data() + first, end - first});
      first = end;
    }
    return result;
  }

 private:
  std::vector<int> amounts_;
  std::vector<Number> gains_;
  std::vector<std::size_t> ends_;
};

struct Budget {
  int amount = 0;
  bool is_ceiling = false;  ///< Whether less may be spent.
};

template <class Number>
struct Allocation {
  std::vector<int> amounts;
  Number gain = 0;
};

/// The partial sums from which the budget can still be met.
struct Stage {
  int low = 0;
  int high = 0;
  std::size_t first = 0;  ///< Where its values start in the table.

  std::size_t end() const { return first + static_cast<std::size_t>(high - low + 1); }
};

/// One stage before each field and one after the last; none if the budget is out of reach.
template <class Number>
std::vector<Stage> stages(const Menu<Number>& menu, Budget budget) {
  std::int64_t least_after = 0;
  std::int64_t most_after = 0;
  for (std::size_t field = 0; field < menu.size(); ++field) {
    if (menu[field].size == 0) {
      return {};
    }
    least_after += menu[field].least();
    most_after += menu[field].most();
  }
  const int required = budget.is_ceiling ? 0 : budget.amount;
  if (budget.amount < least_after || required > most_after) {
    return {};
  }
  std::vector<Stage> result(1);
  for (std::size_t field = 0; field < menu.size(); ++field) {
    const Stage last = result.back();
    const int least = menu[field].least();
    const int most = menu[field].most();
    least_after -= least;
    most_after -= most;
    result.push_back(
        {static_cast<int>(std::max<std::int64_t>(last.low + least, required - most_after)),
         static_cast<int>(std::min<std::int64_t>(last.high + most, budget.amount - least_after)),
         last.end()});
  }
  return result;
}

/// The value of a sum that cannot be reached. Whatever gains are added to it, it stays below half
/// of itself, and every true value stays above that.
template <class Number>
Number unreachable(const Menu<Number>& menu) {
  if constexpr (std::is_floating_point_v<Number>) {
    return -std::numeric_limits<Number>::infinity();
  } else {
    Number total = 1;
    for (std::size_t field = 0; field < menu.size(); ++field) {
      Number largest = 0;
      for (std::size_t i = 0; i < menu[field].size; ++i) {
        const Number& gain = menu[field].gains[i];
        largest = std::max<Number>({largest, gain, Number(-gain)});
      }
      total += largest;
    }
    return total * -4;
  }
}

/// One step of the programme: a max-plus convolution.
template <class Number>
[[gnu::always_inline]] inline void convolve(Options<Number> options, Stage from,
                                            const Number* __restrict before, Stage to,
                                            Number* __restrict after) {
  for (std::size_t i = 0; i < options.size; ++i) {
    const int amount = options.amounts[i];
    const Number gain = options.gains[i];
    const int low = from.low + amount > to.low ? from.low + amount : to.low;
    const int high = from.high + amount < to.high ? from.high + amount : to.high;
    for (int sum = low; sum <= high; ++sum) {
      const Number candidate = before[sum - amount - from.low] + gain;
      after[sum - to.low] = candidate > after[sum - to.low] ? candidate : after[sum - to.low];
    }
  }
}

[[maybe_unused]] DUELFIELD_VECTORISED static void convolve(Options<double> options, Stage from,
                                                           const double* __restrict before,
                                                           Stage to, double* __restrict after) {
  convolve<double>(options, from, before, to, after);
}

template <class Number>
std::optional<Allocation<Number>> exhaustive(const Menu<Number>& menu, Budget budget) {
  const std::vector<Stage> stage = stages(menu, budget);
  if (stage.empty()) {
    return std::nullopt;
  }
  const Number floor = unreachable(menu);
  std::vector<Number> best(stage.back().end(), floor);
  best[0] = 0;
  for (std::size_t field = 0; field < menu.size(); ++field) {
    convolve(menu[field], stage[field], &best[stage[field].first], stage[field + 1],
             &best[stage[field + 1].first]);
  }
  // Of equally good totals, this takes the largest.
  const auto total = std::max_element(
      best.rbegin(), best.rend() - static_cast<std::ptrdiff_t>(stage.back().first));
  if (*total + *total <= floor) {
    return std::nullopt;
  }
  int spent = stage.back().high - static_cast<int>(total - best.rbegin());
  Allocation<Number> result{std::vector<int>(menu.size()), *total};
  for (std::size_t field = menu.size(); field-- > 0;) {
    const Stage& from = stage[field];
    Number highest = floor;
    for (std::size_t i = 0; i < menu[field].size; ++i) {
      const int amount = menu[field].amounts[i];
      const Number& gain = menu[field].gains[i];
      const int rest = spent - amount;
      if (rest >= from.low && rest <= from.high &&
          best[from.first + (rest - from.low)] + gain > highest) {
        highest = best[from.first + (rest - from.low)] + gain;
        result.amounts[field] = amount;
      }
    }
    spent -= result.amounts[field];
  }
  return result;
}

}  // namespace duelfield::kit::detail
