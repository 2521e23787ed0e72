// One solve in a process of its own, so that it has its own peak memory and can fail alone.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "cases.hpp"

namespace duelfield::bench {

struct Measurement {
  std::string status;  ///< A result's status, or else what went wrong.
  double seconds = 0;  ///< After a time-out, how long the method had.
  std::map<std::string, double> counters = {};

  bool solved() const { return status == "optimal"; }
};

Measurement measure(const Case& game, const std::string& method, double limit_seconds);

/// Gives each of the rival methods a measurement, and stops those that can no longer be fastest.
/// They take turns, or with `side_by_side` start together, a core each.
std::vector<Measurement> race(const Case& game, const std::vector<std::string>& methods,
                              double limit_seconds, bool side_by_side);

}  // namespace duelfield::bench
