#pragma once

#include <chrono>
#include <cstddef>
#include <string>

#include "pipeline/observer.hpp"
#include "pipeline/study.hpp"

namespace duelfield {

/// Shows a run on standard error: a bar on a terminal, and plain lines elsewhere. A lone job shows
/// its own output instead. Ctrl-C stops the run.
class RunProgress final : public Observer {
 public:
  /// If `quiet`, only failures are shown.
  RunProgress(const Study& study, bool quiet);
  ~RunProgress() override { erase_bar(); }

  bool wants_stop() override;
  void run_began(std::size_t jobs) override;
  void job_ended(std::size_t job, const Outcome& outcome) override;
  void job_printed(std::string_view text) override;
  void run_ended() override;
  void note(const std::string& line) override;

 private:
  using Clock = std::chrono::steady_clock;

  bool is_lone() const { return study_.sweep.size() == 1; }
  std::string tally() const;
  void draw_bar();
  void erase_bar();

  const Study& study_;
  bool quiet_;
  bool on_terminal_;
  bool bar_shown_ = false;
  std::size_t to_run_ = 0;
  std::size_t ended_ = 0;
  std::size_t failed_ = 0;
  Clock::time_point start_;
  Clock::time_point last_ending_;
  Clock::time_point last_shown_;
};

}  // namespace duelfield
