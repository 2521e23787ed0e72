// A player who picks one of several named options. The action's only number is the option's index,
// and it embeds as a unit vector.
#pragma once

#include <algorithm>
#include <cstddef>
#include <duelfield/kit/names.hpp>
#include <duelfield/plugin.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace duelfield::kit {

class Choice {
 public:
  static constexpr bool kRelaxationIsExact = true;

  explicit Choice(std::vector<std::string> names) : names_(std::move(names)), index_(names_) {}

  std::size_t size() const { return names_.size(); }
  const std::vector<std::string>& names() const { return names_; }
  const std::string& name(const Action& action) const { return names_[index(action)]; }

  static std::size_t index(const Action& action) { return static_cast<std::size_t>(action[0]); }

  std::size_t dimension() const { return size(); }
  static SparseVector embed(const Action& action) { return {{index(action), 1}}; }
  template <class Number>
  static Action best(const std::vector<Number>& objective) {
    const auto best = std::max_element(objective.begin(), objective.end());
    return {static_cast<double>(best - objective.begin())};
  }

  static std::optional<Action> best_within(const SparseVector& objective) {
    const auto best =
        std::max_element(objective.begin(), objective.end(),
                         [](Coordinate a, Coordinate b) { return a.value < b.value; });
    return objective.empty() ? std::nullopt
                             : std::optional(Action{static_cast<double>(best->index)});
  }

  static Value write(const Action& action) { return action[0]; }
  /// An index or a name, which may come as a list of one.
  Action read(const Value& written) const {
    const Value& item = written.is_list() && written.size() == 1 ? written[0] : written;
    return {static_cast<double>(index_.read(item))};
  }

  void relax(ConstraintBuilder& constraints) const {
    SparseVector all;
    for (std::size_t option = 0; option < size(); ++option) {
      all.push_back({option, 1});
    }
    constraints.equal(all, 1);
  }

  std::vector<Action> enumerate(std::size_t limit) const {
    std::vector<Action> actions;
    for (std::size_t option = 0; option < std::min(limit, size()); ++option) {
      actions.push_back({static_cast<double>(option)});
    }
    return actions;
  }

  std::string coordinate_name(std::size_t option) const { return names_[option]; }

 private:
  std::vector<std::string> names_;
  NameIndex index_;
};

}  // namespace duelfield::kit
