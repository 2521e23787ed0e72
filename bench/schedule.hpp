// Which solves run, in what order, how often and for how long.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cases.hpp"
#include "measurement.hpp"

namespace duelfield::bench {

/// One method's repetitions on one case.
struct Series {
  std::string name;  ///< The case's, a slash, and the method's.
  std::vector<Measurement> repetitions;
};

/// What run.py asks for.
struct Plan {
  Suite suite = Suite::kDefault;
  std::vector<std::string> filter;          ///< A name must contain one of these, if there are any.
  bool baselines = true;                    ///< The yardstick does not count as one.
  std::optional<double> yardstick_seconds;  ///< Y, if it need not be measured.
  std::string highs;                        ///< A HiGHS program, or empty.
  std::vector<std::string> highs_solvers;   ///< Its interior point solvers.

  /// The name gets a closing slash, so that "/auto/" leaves out `auto_1_thread`.
  bool wants(const std::string& name) const;
};

std::vector<std::string> solve_names(const Plan& plan);

/// Runs one solve at a time, and prints a line for each series as it ends.
std::vector<Series> measure_solves(const Plan& plan);

}  // namespace duelfield::bench
