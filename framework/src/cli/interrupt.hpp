#pragma once

namespace duelfield {

/// From now on SIGINT and SIGTERM only set the flag below, and make a blocking call return EINTR.
/// Another Ctrl-C, a second or more after the first, ends the process at once with exit code 130.
void catch_interrupts();

bool interrupted();

}  // namespace duelfield
