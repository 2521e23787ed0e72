// Which solves run, in what order, how often and for how long.
#pragma once

#include <functional>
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

using NameFilter = std::function<bool(const std::string& name)>;

std::vector<std::string> solve_names(Suite suite, const NameFilter& wanted);

/// Prints a line for each series as it ends.
std::vector<Series> measure_solves(Suite suite, const NameFilter& wanted);

}  // namespace duelfield::bench
