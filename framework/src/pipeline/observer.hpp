#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "pipeline/run_folder.hpp"

namespace duelfield {

/// Whoever watches a run, and may stop it. This one does neither.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Asked many times a second.
  virtual bool wants_stop() { return false; }
  /// How many jobs have to run.
  virtual void run_began(std::size_t /*jobs*/) {}
  /// `job` is its number in the sweep.
  virtual void job_ended(std::size_t /*job*/, const Outcome& /*outcome*/) {}
  /// What a running job has just printed.
  virtual void job_printed(std::string_view /*text*/) {}
  /// No more jobs will end, though some may not have.
  virtual void run_ended() {}
  virtual void note(const std::string& /*line*/) {}
};

}  // namespace duelfield
