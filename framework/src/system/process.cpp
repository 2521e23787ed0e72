#include "system/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <system_error>

#include "system/host.hpp"

namespace duelfield {
namespace {

/// Between checks of the limits: a process touches at most some tens of megabytes in this time.
constexpr int kPollMilliseconds = 20;
/// Kept from each end of a log, so that a plugin that prints in a loop cannot exhaust the parent.
constexpr std::size_t kLogEndBytes = 64 << 10;
/// The most that Linux lets a pipe hold, so one read empties it.
constexpr std::size_t kLargestPipeBytes = 1 << 20;
constexpr std::size_t kKibibyte = 1024;
constexpr int kCannotStart = 127;

[[noreturn]] void fail(int error, const std::string& what) {
  throw std::system_error(error, std::generic_category(), what);
}

/// Opens a pipe, and returns the end to write to. Only `reader` is non-blocking.
Descriptor open_pipe(Descriptor& reader) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
    fail(errno, "cannot open a pipe");
  }
  reader = Descriptor(ends[0]);
  ::fcntl(ends[0], F_SETFL, O_NONBLOCK);
  return Descriptor(ends[1]);
}

void drain(Descriptor& pipe, std::string& text) {
  std::array<char, 1 << 16> buffer;
  for (std::size_t total = 0; pipe.is_open() && total < kLargestPipeBytes; total += buffer.size()) {
    const ssize_t count = ::read(pipe.number(), buffer.data(), buffer.size());
    if (count > 0) {
      text.append(buffer.data(), static_cast<std::size_t>(count));
    } else if (count == 0) {
      pipe = Descriptor();
    } else {
      return;
    }
  }
}

std::size_t peak_bytes_of(const std::string& process) {
  std::ifstream status("/proc/" + process + "/status");
  constexpr std::string_view kField = "VmHWM:";
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(kField)) {
      return std::stoull(line.substr(kField.size())) * kKibibyte;
    }
  }
  return 0;
}

/// Holds back signals while a child is made, so that our handlers never run in it.
class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

/// A child's first steps. Only system calls, since it may still share the parent's memory.
void detach_from(pid_t parent, int output, int log) {
  ::setpgid(0, 0);
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) {
    ::_exit(kCannotStart);
  }
  ::dup2(::open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  ::dup2(output, STDOUT_FILENO);
  ::dup2(log, STDERR_FILENO);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    std::signal(signal, SIG_DFL);
  }
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

std::vector<char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  for (const std::string& text : texts) {
    pointers.push_back(const_cast<char*>(text.c_str()));
  }
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& overrides) {
  std::vector<std::string> entries = overrides;
  std::erase_if(entries, [](const std::string& entry) { return entry.find('=') == entry.npos; });
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::string_view name = text.substr(0, text.find('=') + 1);
    if (std::ranges::none_of(overrides,
                             [&](auto& given) { return (given + "=").starts_with(name); })) {
      entries.emplace_back(text);
    }
  }
  return entries;
}

/// vfork costs the same however large the parent is, and unlike posix_spawn it lets the child ask
/// to die with its parent.
[[gnu::noinline]] pid_t spawn(char* const* arguments, char* const* environment, int output, int log,
                              volatile int* error) {
  const pid_t parent = ::getpid();
  const pid_t pid = ::vfork();
  if (pid == 0) {
    detach_from(parent, output, log);
    ::execvpe(arguments[0], arguments, environment);
    *error = errno;
    ::_exit(kCannotStart);
  }
  if (pid < 0) {
    *error = errno;
  }
  return pid;
}

[[noreturn]] void run_and_exit(const ChildFunction& function, int output) {
  std::setvbuf(stdout, nullptr, _IONBF, 0);  // Or a crash would lose the last lines of the log.
  int code = kChildThrew;
  try {
    code = function([output](std::string_view text) {
      if (const int error = write_all(output, text)) {
        fail(error, "cannot reach the parent process");
      }
    });
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  } catch (...) {
    std::fputs("an unknown exception was thrown\n", stderr);
  }
  std::fflush(nullptr);
  ::_exit(code);  // The parent's destructors and exit handlers are not ours to run.
}

double seconds_in(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

}  // namespace

std::string ending_text(const ProcessResult& result) {
  switch (result.ending) {
    case Ending::kSignalled:
      return fmt::format("{} signal {} ({})",
                         result.code == SIGKILL || result.code == SIGTERM || result.code == SIGINT
                             ? "was ended by"
                             : "crashed with",
                         result.code, ::strsignal(result.code));
    case Ending::kTimeLimit:
      return fmt::format("was stopped at its time limit, after {:.1f} s", result.wall_seconds);
    case Ending::kMemoryLimit:
      return fmt::format("was stopped at its memory limit, holding {} MiB",
                         result.peak_bytes / kKibibyte / kKibibyte);
    case Ending::kExited:
      break;
  }
  return fmt::format("exited with code {}", result.code);
}

Child::Child(const std::vector<std::string>& command, const ProcessLimits& limits,
             const std::vector<std::string>& environment)
    : limits_(limits) {
  const std::vector<std::string> entries = environment_with(environment);
  const Descriptor output = open_pipe(output_);
  const Descriptor log = open_pipe(log_);
  const BlockedSignals blocked;
  volatile int error = 0;
  const pid_t pid = spawn(pointers_to(command).data(), pointers_to(entries).data(), output.number(),
                          log.number(), &error);
  if (error != 0) {
    if (pid > 0) {
      ::waitpid(pid, nullptr, 0);
    }
    fail(error, "cannot start " + command.front());
  }
  adopt(pid);
}

Child::Child(const ChildFunction& function, const ProcessLimits& limits) : limits_(limits) {
  const Descriptor output = open_pipe(output_);
  const Descriptor log = open_pipe(log_);
  std::fflush(nullptr);  // Or the child would print our buffered text again.
  const BlockedSignals blocked;
  const pid_t parent = ::getpid();
  const pid_t pid = host_process.fork();
  if (pid < 0) {
    fail(errno, "cannot start a process");
  }
  if (pid == 0) {
    detach_from(parent, log.number(), log.number());
    run_and_exit(function, output.number());
  }
  ::setpgid(pid, pid);  // On both sides, so that the group exists whichever runs first.
  adopt(pid);
}

Child::~Child() {
  if (pid_ > 0) {
    reap();
  }
}

void Child::adopt(pid_t pid) {
  pid_ = pid;
  // Kernels before 5.3 give none; an exit is then noticed at the next poll.
  exit_event_ = Descriptor(static_cast<int>(::syscall(SYS_pidfd_open, pid, 0)));
}

void Child::send_signal(int signal) const {
  if (pid_ > 0) {
    ::kill(-pid_, signal);
  }
}

void Child::collect_output() {
  drain(output_, result_.output);
  drain(log_, result_.log);
  constexpr std::string_view kGap = "\n[...]\n";
  if (result_.log.size() > 2 * kLogEndBytes + kGap.size()) {
    result_.log.replace(kLogEndBytes, result_.log.size() - 2 * kLogEndBytes, kGap);
  }
}

void Child::enforce_limits() {
  if (limits_.wall_seconds && result_.wall_seconds > *limits_.wall_seconds) {
    result_.ending = Ending::kTimeLimit;
  } else if (limits_.memory_bytes && peak_bytes_of(std::to_string(pid_)) > *limits_.memory_bytes) {
    result_.ending = Ending::kMemoryLimit;
  }
}

void Child::reap() {
  // Until it is reaped the child keeps its number, so this can reach only it and its descendants.
  send_signal(SIGKILL);
  ::kill(pid_, SIGKILL);  // In case it left its group.
  int status = 0;
  rusage usage{};
  while (::wait4(pid_, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  pid_ = 0;
  if (result_.ending == Ending::kExited && WIFSIGNALED(status)) {
    result_.ending = Ending::kSignalled;
  }
  result_.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  result_.cpu_seconds = seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime);
  result_.peak_bytes = static_cast<std::size_t>(usage.ru_maxrss) * kKibibyte;
}

std::optional<ProcessResult> Child::poll() {
  if (pid_ == 0) {
    return std::nullopt;
  }
  collect_output();
  result_.wall_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  siginfo_t event{};
  if (::waitid(P_PID, static_cast<id_t>(pid_), &event, WEXITED | WNOHANG | WNOWAIT) != 0) {
    fail(errno, "cannot wait for a process");
  }
  if (event.si_pid == 0) {
    enforce_limits();
    if (result_.ending == Ending::kExited) {
      return std::nullopt;
    }
  }
  reap();
  collect_output();
  return std::move(result_);
}

ProcessResult Child::wait() {
  while (true) {
    if (std::optional<ProcessResult> result = poll()) {
      return *std::move(result);
    }
    wait_for_any(std::array{this});
  }
}

void Child::wait_for_any(std::span<Child* const> children) {
  std::vector<pollfd> events;
  for (const Child* child : children) {
    for (const Descriptor* source : {&child->output_, &child->log_, &child->exit_event_}) {
      events.push_back({source->number(), POLLIN, 0});
    }
  }
  ::poll(events.data(), events.size(), kPollMilliseconds);
}

ProcessResult run_command(const std::vector<std::string>& command, const ProcessLimits& limits,
                          const std::vector<std::string>& environment) {
  return Child(command, limits, environment).wait();
}

ProcessResult run_function(const ChildFunction& function, const ProcessLimits& limits) {
  return Child(function, limits).wait();
}

std::size_t own_peak_bytes() { return peak_bytes_of("self"); }

std::vector<std::string> single_thread_environment() {
  return {"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "MKL_NUM_THREADS=1", "BLIS_NUM_THREADS=1"};
}

}  // namespace duelfield
