// The games that the benchmark solves, and the baselines for each. targets.py holds their targets.
#pragma once

#include <duelfield/value.hpp>
#include <functional>
#include <string>
#include <vector>

namespace duelfield::bench {

/// Each suite includes those before it.
enum class Suite { kSmoke, kDefault, kLarge };

/// Y, the unit of most targets, is the time of this case's LP on SciPy's HiGHS or on Clp.
inline constexpr const char* kYardstickCase = "solve/graded_10_60v50";

struct Case {
  std::string name;  ///< "solve/CASE" or "scaling/SERIES/SIZE".
  /// A config's `game` section. It is made on demand, since a child's peak memory starts from ours.
  std::function<Value()> game;
  Suite suite = Suite::kDefault;
  /// Duelfield's methods that some target needs, beside `auto` and `auto_1_thread`.
  std::vector<std::string> own_methods = {};
  /// The best known LP, by its name in baselines.py, or none. The fastest solver of it counts.
  std::string linear_program = {};
  std::vector<std::string> other_baselines = {};
  /// Whether `auto` is also stopped early, to show the gap against time.
  bool stopped_early = false;
};

/// Every case, of any suite, with the baselines that `suite` has time for.
std::vector<Case> cases_of(Suite suite);

// The `game` sections that the kernels use too.
Value graded_blotto(int fields, int first_troops, int second_troops);  ///< Weights 1, 2, 3, ...
Value states_blotto(int first_troops, int second_troops);
Value colonel_lotto(int fields, int first_troops, int second_troops);
Value zipf_duel(const std::string& type, int items);
Value zipf_matching(int nodes);  ///< On the complete graph, with seeded random weights.

}  // namespace duelfield::bench
