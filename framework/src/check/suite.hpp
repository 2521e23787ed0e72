// The conformance suite: every check, in order, on one game of one plugin library.
#pragma once

#include <duelfield/value.hpp>
#include <functional>
#include <string>

#include "catalog/library.hpp"
#include "check/call_board.hpp"

namespace duelfield::check {

enum class Verdict { kPassed, kFailed, kSkipped };

struct Outcome {
  std::string check;
  Verdict verdict = Verdict::kFailed;
  std::string detail;  ///< What was covered, the counter-example, or why it was skipped.
};

struct Sample {
  Value parameters;    ///< Resolved.
  std::string origin;  ///< As "a.yaml" or "the defaults".
};

struct Request {
  std::function<Plugin()> load;
  /// The game to check. Called once the library is loaded; may throw InputError.
  std::function<Sample(const Plugin&)> sample;
};

/// Hears of each check as it starts, with the verdict kFailed, and again as it ends.
using Listener = std::function<void(const Outcome&, bool ended)>;

/// Loads the library into this process; see supervisor.hpp for the safe way. Throws InputError if
/// the plugin refuses the sample game.
void run_suite(const Request& request, CallBoard& board, const Listener& listener);

}  // namespace duelfield::check
