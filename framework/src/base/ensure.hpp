#pragma once

#include <stdexcept>
#include <string>

namespace duelfield {

/// Asserts an invariant, in every build. The scheduler drops a method that breaks one.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) {
    throw std::logic_error(std::string("broken invariant: ") + invariant);
  }
}

}  // namespace duelfield
