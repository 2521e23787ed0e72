#pragma once

#include <functional>
#include <string>

namespace duelfield {

/// Feeds any bytes to one reader, and returns whether it accepted them. Refusing them with an
/// InputError is fine; any other exception, like a crash, is a bug.
using FuzzTarget = std::function<bool(const std::string& bytes)>;

/// By the name of its folder in tests/fuzz/corpus.
FuzzTarget fuzz_target(const std::string& name);

}  // namespace duelfield
