#pragma once

#include <cstddef>

namespace duelfield::kit::detail {

/// As much of C++20's std::span<const Item> as the kit needs.
template <class Item>
class Span {
 public:
  Span(const Item* first, std::size_t size) : first_(first), size_(size) {}

  const Item* data() const { return first_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const Item* begin() const { return first_; }
  const Item* end() const { return first_ + size_; }
  const Item& front() const { return first_[0]; }
  const Item& back() const { return first_[size_ - 1]; }

 private:
  const Item* first_;
  std::size_t size_;
};

}  // namespace duelfield::kit::detail
