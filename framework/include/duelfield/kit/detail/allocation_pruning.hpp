// Prunes the programme of best_allocation.hpp by a price p on the budget, in floating point.
//
// An option's slack is how far gain - p * amount falls below the field's best, and no allocation
// earns more than a fixed bound less its options' slacks. So one that loses no more than the least
// slack left out is optimal. All but the last programme is a few passes over the options.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <duelfield/builders.hpp>
#include <duelfield/kit/detail/best_allocation.hpp>
#include <limits>
#include <optional>
#include <type_traits>
#include <vector>

namespace duelfield::kit::detail {

/// One option of each field. What it earns net of its spending is a line in the price.
struct Line {
  std::vector<std::size_t> options;
  double spent = 0;
  double gain = 0;

  void add(const Options<double>& field, std::size_t option) {
    options.push_back(option);
    spent += field.amounts[option];
    gain += field.gains[option];
  }
};

inline std::size_t best_at(const Options<double>& field, std::size_t first, std::size_t last,
                           double price) {
  std::size_t best = first;
  double highest = -kInfinity;
  for (std::size_t i = first; i <= last; ++i) {
    if (const double net = field.gains[i] - price * field.amounts[i]; net > highest) {
      highest = net;
      best = i;
    }
  }
  return best;
}

/// The price that minimises the Lagrangian bound, found by intersecting a line that underspends
/// with one that overspends. The best options at that price lie between theirs. Any price gives a
/// true bound, so stopping early costs only time.
inline double clearing_price(const Menu<double>& menu, int budget) {
  constexpr int kMaximumSteps = 40;
  Line under;
  Line over;
  for (const Options<double>& field : menu) {
    under.add(field, 0);
    over.add(field, field.size - 1);
  }
  double price = 0;
  for (int step = 0; step < kMaximumSteps && over.spent > under.spent; ++step) {
    price = (over.gain - under.gain) / (over.spent - under.spent);
    Line line;
    for (std::size_t i = 0; i < menu.size(); ++i) {
      line.add(menu[i], best_at(menu[i], under.options[i], over.options[i], price));
    }
    if (line.spent == budget || line.spent <= under.spent || line.spent >= over.spent) {
      break;
    }
    (line.spent < budget ? under : over) = std::move(line);
  }
  return price;
}

class Slacks {
 public:
  Slacks(const Menu<double>& menu, Budget budget)
      : menu_(menu), price_(clearing_price(menu, budget.amount)) {
    price_ = budget.is_ceiling ? std::max(price_, 0.0) : price_;
    bound_ = price_ * budget.amount;
    rounding_ = std::abs(bound_);
    for (const Options<double>& field : menu) {
      const std::size_t best = best_at(field, 0, field.size - 1, price_);
      best_net_.push_back(field.gains[best] - price_ * field.amounts[best]);
      bound_ += best_net_.back();
      rounding_ += std::abs(field.gains[best]);
    }
    rounding_ =
        rounding_ * 4 * std::numeric_limits<double>::epsilon() + std::numeric_limits<double>::min();
    tie_ = rounding_ / static_cast<double>(menu.size());
    choose_among_ties(budget.amount);
  }

  /// No allocation earns more.
  double bound() const { return bound_; }
  /// The error of these sums.
  double rounding() const { return rounding_; }

  /// The options of least slack: those within `threshold`, and no more than twice `wanted` of them.
  /// Lowers the threshold to what that leaves. Ties are ranked by their distance from the
  /// favourite.
  OwnedMenu<double> shortlist(std::size_t wanted, double& threshold) const {
    struct Entry {
      std::size_t field;
      std::size_t option;
      double slack;
    };
    std::vector<Entry> entries;
    std::vector<double> slacks;
    const auto thin = [&] {
      slacks.clear();
      for (const Entry& entry : entries) {
        slacks.push_back(entry.slack);
      }
      const auto cutoff = slacks.begin() + static_cast<std::ptrdiff_t>(wanted);
      std::nth_element(slacks.begin(), cutoff, slacks.end());
      threshold = *cutoff > 0 ? std::nextafter(*cutoff, 0.0) : 0;
      entries.erase(std::remove_if(entries.begin(), entries.end(),
                                   [&](const Entry& entry) { return entry.slack > threshold; }),
                    entries.end());
    };
    for (std::size_t field = 0; field < menu_.size(); ++field) {
      for (std::size_t i = 0; i < menu_[field].size; ++i) {
        double own = slack(field, i);
        if (own <= tie_) {
          const double distance = std::abs(menu_[field].amounts[i] - favourite_[field]);
          own = distance > 0 ? tie_ * (1 - 1 / (1 + distance)) : 0;
        }
        if (own <= threshold) {
          entries.push_back({field, i, own});
          if (entries.size() > 2 * wanted) {
            thin();
          }
        }
      }
    }
    if (entries.size() > wanted) {
      thin();
    }
    OwnedMenu<double> kept;
    auto entry = entries.begin();
    for (std::size_t field = 0; field < menu_.size(); ++field) {
      for (; entry != entries.end() && entry->field == field; ++entry) {
        kept.add(menu_[field].amounts[entry->option], menu_[field].gains[entry->option]);
      }
      kept.end_field();
    }
    return kept;
  }

 private:
  double slack(std::size_t field, std::size_t option) const {
    const Options<double>& options = menu_[field];
    return best_net_[field] - (options.gains[option] - price_ * options.amounts[option]);
  }

  /// Picks a favourite among each field's best options, so that they nearly add up to the budget.
  /// Each takes its share of what is still to be placed, in proportion to the span of its ties.
  void choose_among_ties(int budget) {
    Line least;
    Line most;
    for (std::size_t field = 0; field < menu_.size(); ++field) {
      std::size_t first = 0;
      std::size_t last = menu_[field].size - 1;
      while (first < last && slack(field, first) > tie_) {
        ++first;
      }
      while (last > first && slack(field, last) > tie_) {
        --last;
      }
      least.add(menu_[field], first);
      most.add(menu_[field], last);
    }
    double surplus = budget - least.spent;
    double room = most.spent - least.spent;
    for (std::size_t field = 0; field < menu_.size(); ++field) {
      const int* const amounts = menu_[field].amounts;
      const int lowest = amounts[least.options[field]];
      const double span = amounts[most.options[field]] - lowest;
      const double aim = span > 0 ? lowest + surplus * span / room : lowest;
      int favourite = lowest;
      for (std::size_t i = least.options[field] + 1; i <= most.options[field] && favourite < aim;
           ++i) {
        if (amounts[i] - aim >= aim - favourite) {
          break;
        }
        favourite = slack(field, i) <= tie_ ? amounts[i] : favourite;
      }
      favourite_.push_back(favourite);
      surplus -= favourite - lowest;
      room -= span;
    }
  }

  const Menu<double>& menu_;
  double price_;
  double bound_ = 0;
  double rounding_ = 0;
  double tie_ = 0;  ///< A slack that is no more than one field's share of the rounding.
  std::vector<double> best_net_;
  std::vector<int> favourite_;
};

inline std::optional<Allocation<double>> pruned(const Menu<double>& menu, Budget budget) {
  constexpr std::size_t kFirstAlternatives = 32;
  constexpr std::size_t kGrowth = 4;
  const Slacks slacks(menu, budget);
  double enough = kInfinity;
  for (std::size_t wanted = 2 * menu.size() + kFirstAlternatives;; wanted *= kGrowth) {
    double threshold = enough;
    const OwnedMenu<double> kept = slacks.shortlist(wanted, threshold);
    auto best = exhaustive(kept.menu(), budget);
    const double loss = best ? slacks.bound() - best->gain : kInfinity;
    if (threshold == enough || loss <= threshold + slacks.rounding()) {
      return best;
    }
    enough = std::min(enough, loss + 2 * slacks.rounding());
  }
}

/// Nothing if no choice of options meets the budget.
template <class Number>
std::optional<Allocation<Number>> best_allocation(const Menu<Number>& menu, Budget budget) {
  if constexpr (std::is_same_v<Number, double>) {
    // Pruning costs about as much per option as a stage of this width does.
    constexpr std::size_t kWidthWorthPruning = 100;
    const std::vector<Stage> stage = stages(menu, budget);
    if (!stage.empty() && stage.back().first >= kWidthWorthPruning * menu.size()) {
      return pruned(menu, budget);
    }
  }
  return exhaustive(menu, budget);
}

}  // namespace duelfield::kit::detail
