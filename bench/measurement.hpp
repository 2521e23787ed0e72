// One solve in a process of its own, so that it has its own peak memory and can fail alone.
#pragma once

#include <map>
#include <string>

namespace duelfield::bench {

struct Measurement {
  std::string status;  ///< A result's status, or else what went wrong.
  double seconds = 0;  ///< After a time-out, how long the method had.
  std::map<std::string, double> counters = {};

  bool solved() const { return status == "optimal"; }
};

/// False for a method of python_methods.py in a build without the Python package.
bool can_measure(const std::string& method);

/// Duelfield's methods are those of timed_solve, which run in this program, and of
/// python_methods.py.
Measurement measure_own(const std::string& game, const std::string& method, double limit_seconds);

/// An LP on one of its solvers, as baselines.py names them. `highs` is a program, or empty.
Measurement measure_lp(const std::string& game, const std::string& method, double limit_seconds,
                       const std::string& highs);

}  // namespace duelfield::bench
