#pragma once

#include <cstdint>
#include <vector>

namespace duelfield::games {

struct KnapsackItem {
  std::int64_t cost = 0;
  double gain = 0;
};

struct Packing {
  std::vector<bool> taken;
  double error = 0;  ///< No packing gains more than this beyond it.
};

/// Items of the greatest total gain within `capacity`, or at most `accuracy` short of that. Gains
/// may have any sign, and the sum of the costs must fit their type. Where the accuracy would take
/// more than a few seconds or 500 MB, the error is larger, and still true.
Packing pack(const std::vector<KnapsackItem>& items, std::int64_t capacity, double accuracy);

}  // namespace duelfield::games
