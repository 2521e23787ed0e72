#pragma once

#include <duelfield/ranges.hpp>
#include <duelfield/value.hpp>

namespace duelfield {

/// As `ranges --json` prints it and a run folder stores it.
Value ranges_document(const Ranges& ranges);

}  // namespace duelfield
