// The best way to spend a budget over fields: one option per field, amounts summing to the budget
// (or to no more), gains summing to as much as possible.
//
// The dynamic programme is best[i][s] = max over options (best[i-1][s - amount] + gain), from
// best[0][0] = 0 alone. On large inputs in floating point, a price p on the budget prunes it. An
// option's slack is how far gain - p * amount falls below the field's best, and no allocation earns
// more than a fixed bound less its options' slacks. So one that loses no more than the least slack
// left out is optimal.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <duelfield/kit/detail/span.hpp>
#include <duelfield/vectorise.hpp>
#include <limits>
#include <optional>
#include <type_traits>
#include <vector>

namespace duelfield::kit::detail {

template <class Number>
struct Option {
  int amount = 0;
  Number gain = 0;
};

/// Every field's options, in ascending order of amount within a field.
template <class Number>
class Menu {
 public:
  void reserve(std::size_t options) { options_.reserve(options); }
  void add(int amount, const Number& gain) { options_.push_back({amount, gain}); }
  void end_field() { starts_.push_back(options_.size()); }

  std::size_t fields() const { return starts_.size() - 1; }
  std::size_t size() const { return options_.size(); }
  Span<Option<Number>> operator[](std::size_t field) const {
    return {options_.data() + starts_[field], starts_[field + 1] - starts_[field]};
  }

 private:
  std::vector<Option<Number>> options_;
  std::vector<std::size_t> starts_{0};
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
  for (std::size_t field = 0; field < menu.fields(); ++field) {
    if (menu[field].empty()) {
      return {};
    }
    least_after += menu[field].front().amount;
    most_after += menu[field].back().amount;
  }
  const int required = budget.is_ceiling ? 0 : budget.amount;
  if (budget.amount < least_after || required > most_after) {
    return {};
  }
  std::vector<Stage> result(1);
  for (std::size_t field = 0; field < menu.fields(); ++field) {
    const Stage last = result.back();
    const int least = menu[field].front().amount;
    const int most = menu[field].back().amount;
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
    for (std::size_t field = 0; field < menu.fields(); ++field) {
      Number largest = 0;
      for (const auto& [amount, gain] : menu[field]) {
        largest = std::max<Number>({largest, gain, Number(-gain)});
      }
      total += largest;
    }
    return total * -4;
  }
}

/// One step of the programme: a max-plus convolution.
template <class Number>
[[gnu::always_inline]] inline void convolve(const Option<Number>* options, std::size_t count,
                                            Stage from, const Number* __restrict before, Stage to,
                                            Number* __restrict after) {
  for (std::size_t i = 0; i < count; ++i) {
    const int amount = options[i].amount;
    const Number gain = options[i].gain;
    const int low = from.low + amount > to.low ? from.low + amount : to.low;
    const int high = from.high + amount < to.high ? from.high + amount : to.high;
    for (int sum = low; sum <= high; ++sum) {
      const Number candidate = before[sum - amount - from.low] + gain;
      after[sum - to.low] = candidate > after[sum - to.low] ? candidate : after[sum - to.low];
    }
  }
}

[[maybe_unused]] DUELFIELD_VECTORISED static void convolve(const Option<double>* options,
                                                           std::size_t count, Stage from,
                                                           const double* __restrict before,
                                                           Stage to, double* __restrict after) {
  convolve<double>(options, count, from, before, to, after);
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
  for (std::size_t field = 0; field < menu.fields(); ++field) {
    convolve(menu[field].data(), menu[field].size(), stage[field], &best[stage[field].first],
             stage[field + 1], &best[stage[field + 1].first]);
  }
  // Of equally good totals, this takes the largest.
  const auto total = std::max_element(
      best.rbegin(), best.rend() - static_cast<std::ptrdiff_t>(stage.back().first));
  if (*total + *total <= floor) {
    return std::nullopt;
  }
  int spent = stage.back().high - static_cast<int>(total - best.rbegin());
  Allocation<Number> result{std::vector<int>(menu.fields()), *total};
  for (std::size_t field = menu.fields(); field-- > 0;) {
    const Stage& from = stage[field];
    Number highest = floor;
    for (const auto& [amount, gain] : menu[field]) {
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

/// What some choice of options spends and earns; its worth is a line in the price.
struct Line {
  double spent = 0;
  double gain = 0;
  void add(const Option<double>& option) {
    spent += option.amount;
    gain += option.gain;
  }
};

inline const Option<double>& best_at(Span<Option<double>> options, double price) {
  const Option<double>* best = options.data();
  double highest = -std::numeric_limits<double>::infinity();
  for (const Option<double>& option : options) {
    if (const double net = option.gain - price * option.amount; net > highest) {
      highest = net;
      best = &option;
    }
  }
  return *best;
}

/// The price that minimises the Lagrangian bound, found by intersecting a line that underspends
/// with one that overspends. Any price gives a true bound, so stopping early costs only time.
inline double clearing_price(const Menu<double>& menu, int budget) {
  constexpr int kMaximumSteps = 40;
  Line under;
  Line over;
  for (std::size_t field = 0; field < menu.fields(); ++field) {
    under.add(menu[field].front());
    over.add(menu[field].back());
  }
  double price = 0;
  for (int step = 0; step < kMaximumSteps && over.spent > under.spent; ++step) {
    price = (over.gain - under.gain) / (over.spent - under.spent);
    Line line;
    for (std::size_t field = 0; field < menu.fields(); ++field) {
      line.add(best_at(menu[field], price));
    }
    if (line.spent == budget || line.spent <= under.spent || line.spent >= over.spent) {
      break;
    }
    (line.spent < budget ? under : over) = line;
  }
  return price;
}

struct Slacks {
  std::vector<double> of_options;
  double bound = 0;     ///< No allocation earns more.
  double rounding = 0;  ///< The error of these sums.
};

inline Slacks slacks(const Menu<double>& menu, Budget budget) {
  double price = clearing_price(menu, budget.amount);
  price = budget.is_ceiling ? std::max(price, 0.0) : price;
  Slacks result{{}, price * budget.amount, std::abs(price) * budget.amount};
  result.of_options.reserve(menu.size());
  for (std::size_t field = 0; field < menu.fields(); ++field) {
    const Option<double>& best = best_at(menu[field], price);
    const double net = best.gain - price * best.amount;
    result.bound += net;
    result.rounding += std::abs(best.gain);
    for (const auto& [amount, gain] : menu[field]) {
      result.of_options.push_back(net - (gain - price * amount));
    }
  }
  result.rounding = result.rounding * 4 * std::numeric_limits<double>::epsilon() +
                    std::numeric_limits<double>::min();
  // Ties are spread within the rounding error, so that a threshold can keep just some of them.
  std::uint32_t scatter = 0;
  for (double& slack : result.of_options) {
    scatter += 0x9E3779B9U;
    slack += result.rounding * (0x1p-32 * scatter);
  }
  return result;
}

inline Menu<double> within_slack(const Menu<double>& menu, const Slacks& slack, double threshold) {
  Menu<double> kept;
  const double* next = slack.of_options.data();
  for (std::size_t field = 0; field < menu.fields(); ++field) {
    for (const auto& [amount, gain] : menu[field]) {
      if (*next++ <= threshold) {
        kept.add(amount, gain);
      }
    }
    kept.end_field();
  }
  return kept;
}

inline std::optional<Allocation<double>> pruned(const Menu<double>& menu, Budget budget) {
  const Slacks slack = slacks(menu, budget);
  std::vector<double> ranked = slack.of_options;
  double enough = std::numeric_limits<double>::infinity();
  for (std::size_t kept = 2 * menu.fields() + 16; kept < menu.size(); kept *= 3) {
    const auto cutoff = ranked.begin() + static_cast<std::ptrdiff_t>(kept);
    std::nth_element(ranked.begin(), cutoff, ranked.end());
    const double threshold = std::min(*cutoff, enough);
    auto best = exhaustive(within_slack(menu, slack, threshold), budget);
    if (best) {
      const double loss = slack.bound - best->gain;
      if (loss <= threshold + slack.rounding) {
        return best;
      }
      enough = loss + 2 * slack.rounding;
    }
  }
  return exhaustive(within_slack(menu, slack, enough), budget);
}

/// Nothing if no choice of options meets the budget.
template <class Number>
std::optional<Allocation<Number>> best_allocation(const Menu<Number>& menu, Budget budget) {
  if constexpr (std::is_same_v<Number, double>) {
    // Pruning costs about as much per option as a stage of this width does.
    constexpr std::size_t kWidthWorthPruning = 160;
    const std::vector<Stage> stage = stages(menu, budget);
    if (!stage.empty() && stage.back().first >= kWidthWorthPruning * menu.fields()) {
      return pruned(menu, budget);
    }
  }
  return exhaustive(menu, budget);
}

}  // namespace duelfield::kit::detail
