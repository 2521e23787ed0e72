#pragma once

#include <duelfield/value.hpp>
#include <string>

namespace duelfield {

/// The cores that this process may use, which under a scheduler are fewer than the machine has.
int usable_cores();

/// Texts under `host`, `system`, `processor`, `cores` and `memory`.
Value describe_machine();

/// As "2025-03-01T12:00:00Z".
std::string utc_now();

}  // namespace duelfield
