#pragma once

namespace duelfield {

/// For the start of the program: Ctrl-C ends it with exit code 130, and a closed pipe or a file
/// past the system's size limit makes the write fail instead of killing the process.
void set_up_signals();

/// From now on SIGINT and SIGTERM only set the flag below, and make a blocking call return EINTR.
/// Another Ctrl-C, a second or more after the first, ends the process at once with exit code 130.
void catch_interrupts();

bool interrupted();

}  // namespace duelfield
