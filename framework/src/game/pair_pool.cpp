#include "game/pair_pool.hpp"

#include <algorithm>
#include <bit>
#include <duelfield/detail/marshal.hpp>
#include <span>

namespace duelfield {
namespace {

bool is_bare(const df_value& value, std::int32_t kind) {
  return value.kind == kind && value.text == nullptr && value.line == 0;
}

bool is_bare_pair(const df_value& value) {
  return is_bare(value, DF_LIST) && value.size == 2 && is_bare(value.items[0], DF_NUMBER) &&
         is_bare(value.items[1], DF_NUMBER);
}

}  // namespace

// Whole numbers differ only in a double's high bits, so the second's are moved down.
std::size_t PairPool::Hash::operator()(const Bits& bits) const noexcept {
  return bits[0] ^ std::rotl(bits[1], 32);
}

Value PairPool::copy(const df_value& source) {
  if (!is_bare(source, DF_LIST) ||
      !std::all_of(source.items, source.items + source.size, is_bare_pair)) {
    return detail::copy(source);
  }
  std::vector<Value> items;
  items.reserve(source.size);
  for (const df_value& pair : std::span(source.items, source.size)) {
    const auto [known, is_new] =
        pairs_.try_emplace({std::bit_cast<std::uint64_t>(pair.items[0].number),
                            std::bit_cast<std::uint64_t>(pair.items[1].number)});
    if (is_new) {
      known->second = detail::copy(pair);
    }
    items.push_back(known->second);
  }
  return Value::list(std::move(items));
}

}  // namespace duelfield
