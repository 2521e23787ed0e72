#include "equal_fields.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace duelfield::blotto {

std::vector<FieldGroup> equal_fields(const Rules& rules) {
  using Traits = std::tuple<const double&, const std::array<Allowed, 2>&, const Contest&,
                            const std::array<double, 2>&, const std::vector<double>&>;
  std::map<Traits, std::size_t> group_of;
  std::vector<FieldGroup> groups;
  for (std::size_t i = 0; i < rules.fields.size(); ++i) {
    const Field& field = rules.fields[i];
    const auto [entry, is_new] = group_of.emplace(
        Traits(field.weight, field.allowed, field.contest, field.cost, field.table), groups.size());
    if (is_new) {
      groups.emplace_back();
    }
    groups[entry->second].push_back(i);
  }
  return groups;
}

// As time runs from 0 to 1, a group of m fields turns by one place at each multiple of 1/m. That
// takes at most one action per field, where all combinations of turns would take their product.
Mixture rotations(const std::vector<FieldGroup>& groups, Action action) {
  std::map<double, std::vector<const FieldGroup*>> turns;
  for (const FieldGroup& group : groups) {
    for (std::size_t turn = 1; turn <= group.size(); ++turn) {
      turns[static_cast<double>(turn) / static_cast<double>(group.size())].push_back(&group);
    }
  }
  Mixture result;
  double now = 0;
  for (const auto& [time, turning] : turns) {
    result.push_back({time - now, action});
    now = time;
    for (const FieldGroup* group : turning) {
      for (std::size_t i = 1; i < group->size(); ++i) {
        std::swap(action[group->front()], action[(*group)[i]]);
      }
    }
  }
  return result;
}

}  // namespace duelfield::blotto
