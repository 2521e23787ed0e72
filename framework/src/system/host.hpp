// The process that this code runs in: the program itself, or an interpreter that has imported it.
#pragma once

#include <unistd.h>

#include <filesystem>

namespace duelfield {

struct HostProcess {
  /// The program that was installed with this code. Empty if that is what runs.
  std::filesystem::path program;
  /// An interpreter must bring its own locks through a fork.
  pid_t (*fork)() = ::fork;
};

/// An interpreter sets it once, before any other call.
inline HostProcess host_process;

}  // namespace duelfield
