// The games that the benchmark solves, and the baselines for each. summary.py holds their targets.
#pragma once

#include <duelfield/value.hpp>
#include <functional>
#include <string>
#include <vector>

namespace duelfield::bench {

/// Each suite includes those before it.
enum class Suite { kSmoke, kDefault, kLarge };

/// For each solve by `auto` or an LP, unless a case sets its own.
inline constexpr double kUsualLimitSeconds = 35;

struct Case {
  std::string name;  ///< "solve/CASE" or "scaling/SERIES/SIZE".
  /// A config's `game` section. It is made on demand, since a child's peak memory starts from ours.
  std::function<Value()> game;
  /// The best known methods. They are rivals, and the fastest counts.
  std::vector<std::string> linear_programs = {};
  std::vector<std::string> other_baselines = {};
  Suite suite = Suite::kDefault;
  double limit_seconds = kUsualLimitSeconds;
  /// The default run has no time for these rivals to take turns, and gives them a core each.
  bool slow_rivals = false;
};

std::vector<Case> cases_of(Suite suite);

// The `game` sections that the kernels use too.
Value graded_blotto(int fields, int first_troops, int second_troops);  ///< Weights 1, 2, 3, ...
Value states_blotto(int first_troops, int second_troops);
Value colonel_lotto(int fields, int first_troops, int second_troops);
Value zipf_duel(const std::string& type, int items);
Value zipf_matching(int nodes);  ///< On the complete graph, with seeded random weights.

}  // namespace duelfield::bench
