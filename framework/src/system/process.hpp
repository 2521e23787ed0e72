// Child processes with limits, so that a crash, a hang or a leak takes nothing else with it.
//
// A child reads nothing from the terminal and leads its own process group, so Ctrl-C reaches only
// the parent, and ending a child ends whatever it started. It dies with the thread that started it.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "system/descriptor.hpp"

namespace duelfield {

struct ProcessLimits {
  std::optional<double> wall_seconds;
  /// Resident memory, sampled. A cap on address space would also count untouched reservations.
  std::optional<std::size_t> memory_bytes;

  bool operator==(const ProcessLimits&) const = default;
};

enum class Ending { kExited, kSignalled, kTimeLimit, kMemoryLimit };

struct ProcessResult {
  Ending ending = Ending::kExited;
  int code = 0;  ///< The exit code, or the number of the signal.
  double wall_seconds = 0;
  double cpu_seconds = 0;
  /// Resident. Linux starts a child's count from its parent's, so it is exact only above that.
  std::size_t peak_bytes = 0;
  std::string output;  ///< A command's standard output, or all that a function sent.
  std::string log;     ///< All else that it printed; of a long log, the start and the end.

  bool succeeded() const { return ending == Ending::kExited && code == 0; }
};

/// As "crashed with signal 11 (Segmentation fault)", to follow the name of what ran.
std::string ending_text(const ProcessResult& result);

/// Runs in a forked child and returns its exit code. What it passes to `send` reaches the parent
/// even if it crashes next. An exception is logged, and exits with kChildThrew.
using ChildFunction = std::function<int(const std::function<void(std::string_view)>& send)>;
inline constexpr int kChildThrew = 4;

/// A running child. Destroying it kills the child.
class Child {
 public:
  /// `command[0]` is looked up in PATH, and no shell is involved. `environment` holds NAME=value
  /// entries that override ours, and bare NAMEs to unset. Throws std::system_error if the program
  /// cannot be started.
  Child(const std::vector<std::string>& command, const ProcessLimits& limits,
        const std::vector<std::string>& environment = {});
  /// The caller should have no other threads, whose locks the child would inherit.
  Child(const ChildFunction& function, const ProcessLimits& limits);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Collects output and enforces the limits, without blocking. Gives the result, once, when the
  /// child has ended.
  std::optional<ProcessResult> poll();
  ProcessResult wait();
  void send_signal(int signal) const;
  /// As far as poll has collected it.
  const std::string& log() const { return result_.log; }

  /// Sleeps until one of the children is worth polling, which is at least fifty times a second.
  static void wait_for_any(std::span<Child* const> children);

 private:
  void adopt(pid_t pid);
  void collect_output();
  void enforce_limits();
  void reap();

  ProcessLimits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  pid_t pid_ = 0;
  Descriptor output_;
  Descriptor log_;
  Descriptor exit_event_;
  ProcessResult result_;
};

ProcessResult run_command(const std::vector<std::string>& command, const ProcessLimits& limits = {},
                          const std::vector<std::string>& environment = {});
ProcessResult run_function(const ChildFunction& function, const ProcessLimits& limits = {});

/// The most resident memory that this program has held, not counting its parent's.
std::size_t own_peak_bytes();

/// Environment entries that keep BLAS and OpenMP libraries to one thread.
std::vector<std::string> single_thread_environment();

}  // namespace duelfield
