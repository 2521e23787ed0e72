// The actions of a strategy are often lists of pairs of numbers, and the same pairs come again and
// again. Values share their storage, so each pair is built once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <duelfield/value.hpp>
#include <unordered_map>

namespace duelfield {

class PairPool {
 public:
  /// The same as detail::copy.
  Value copy(const df_value& source);

 private:
  using Bits = std::array<std::uint64_t, 2>;
  struct Hash {
    std::size_t operator()(const Bits& bits) const noexcept;
  };

  std::unordered_map<Bits, Value, Hash> pairs_;
};

}  // namespace duelfield
