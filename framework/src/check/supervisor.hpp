#pragma once

#include <string>
#include <vector>

#include "check/suite.hpp"

namespace duelfield::check {

struct Findings {
  std::vector<Outcome> outcomes;
  std::string log;  ///< What the plugin printed on standard error.
};

/// Runs the suite in a child process; this one never loads the library. If the plugin crashes,
/// exits, exhausts memory or spends `hang_seconds` in one call, the check under way fails with that
/// call, and is the last. Throws InputError as run_suite does. `poll` is called many times a
/// second, and may throw to stop the checks.
Findings supervise(const Request& request, double hang_seconds,
                   const std::function<void()>& poll = {});

}  // namespace duelfield::check
