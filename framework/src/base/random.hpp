// Random draws that are the same on every platform. The standard fixes the engine and seed_seq bit
// for bit, but leaves its distributions and std::shuffle to each library.
#pragma once

#include <cstdint>
#include <random>
#include <string_view>
#include <utility>
#include <vector>

namespace duelfield {

/// Seeds are stored as JSON numbers, which are exact up to here.
inline constexpr std::int64_t kMaximumSeed = (std::int64_t{1} << 53) - 1;

class Random {
 public:
  /// Each `purpose` gets a stream of its own from one seed.
  Random(std::uint64_t seed, std::string_view purpose) {
    std::vector<std::uint32_t> words = {static_cast<std::uint32_t>(seed),
                                        static_cast<std::uint32_t>(seed >> 32)};
    for (const char letter : purpose) {
      words.push_back(static_cast<unsigned char>(letter));
    }
    std::seed_seq sequence(words.begin(), words.end());
    engine_.seed(sequence);
  }

  /// Uniform in [0, 1).
  double fraction() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

  /// Uniform from 0 to `count` - 1. The 2^64 mod count smallest words would bias it.
  std::uint64_t below(std::uint64_t count) {
    std::uint64_t word = engine_();
    while (word < -count % count) {
      word = engine_();
    }
    return word % count;
  }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace duelfield
