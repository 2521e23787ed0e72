#pragma once

#include <duelfield/solver.hpp>

namespace duelfield {

enum class ExitCode {
  kDone = 0,
  kCheckFailed = 1,  ///< A verification or check failed, or a pipeline had failed jobs.
  kBadInput = 2,     ///< InputError, or out of memory.
  kUnsolved = 3,     ///< Stopped short of the tolerance.
  kFault = 4,        ///< PluginError, or any other exception.
  kInterrupted = 130
};

constexpr ExitCode exit_code_of(Status status) {
  if (status == Status::kOptimal) {
    return ExitCode::kDone;
  }
  return status == Status::kInterrupted ? ExitCode::kInterrupted : ExitCode::kUnsolved;
}

}  // namespace duelfield
