#include "cli/interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

#include "cli/exit_code.hpp"

namespace duelfield {
namespace {

/// `timeout` and some shells deliver one Ctrl-C twice in quick succession.
constexpr std::int64_t kImpatienceMilliseconds = 1000;

/// When the first interrupt came, or 0.
std::atomic<std::int64_t> first_interrupt = 0;

void leave(int /*signal*/) { ::_exit(static_cast<int>(ExitCode::kInterrupted)); }

void note_interrupt(int signal) {
  timespec time{};
  ::clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = 1 + std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (!first_interrupt.compare_exchange_strong(first, now) && signal == SIGINT &&
      now - first >= kImpatienceMilliseconds) {
    leave(signal);
  }
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  ::sigaction(signal, &action, nullptr);
}

}  // namespace

void set_up_signals() {
  handle(SIGINT, leave);
  // Programs that we start would inherit SIG_IGN, but not a handler.
  handle(SIGPIPE, [](int) {});
  handle(SIGXFSZ, [](int) {});
}

void catch_interrupts() {
  handle(SIGINT, note_interrupt);
  handle(SIGTERM, note_interrupt);
}

bool interrupted() { return first_interrupt != 0; }

}  // namespace duelfield
