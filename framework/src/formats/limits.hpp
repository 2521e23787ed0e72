// Limits on what the readers accept. Each is checked before anything that large is built, and
// together they keep any one input within 2 GB of memory. docs/configs.md lists them.
#pragma once

#include <cstddef>

namespace duelfield {

/// Data files. A result is limited only by memory, since whatever a solve writes must be readable.
inline constexpr std::size_t kMaximumFileBytes = std::size_t{256} << 20;
inline constexpr std::size_t kMaximumTableCells = 5'000'000;
inline constexpr std::size_t kMaximumTableRows = 2'000'000;

/// YAML is some twenty times dearer to read than CSV, so large tables belong in data files.
inline constexpr std::size_t kMaximumConfigBytes = std::size_t{32} << 20;
/// Counted with every alias expanded.
inline constexpr std::size_t kMaximumConfigValues = 2'000'000;

}  // namespace duelfield
