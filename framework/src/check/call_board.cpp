#include "check/call_board.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <new>

namespace duelfield {

struct CallBoard::Page {
  std::atomic<std::uint64_t> pulse = 0;
  bool in_call = false;
  std::size_t length = 0;
  std::array<char, 1 << 15> call{};
};

CallBoard::CallBoard() {
  void* memory =
      ::mmap(nullptr, sizeof(Page), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) {
    throw std::bad_alloc();
  }
  page_.reset(new (memory) Page, [](Page* page) { ::munmap(page, sizeof(Page)); });
}

void CallBoard::begin(std::string_view call) {
  page_->length = call.copy(page_->call.data(), page_->call.size());
  page_->in_call = true;
  beat();
}

void CallBoard::end() {
  page_->in_call = false;
  beat();
}

void CallBoard::beat() { ++page_->pulse; }

std::uint64_t CallBoard::pulse() const { return page_->pulse; }

std::string CallBoard::whereabouts() const {
  // A plugin that writes through a wild pointer may have changed the length too.
  const std::size_t length = std::min(page_->length, page_->call.size());
  return (page_->in_call ? "in " : "after ") + std::string(page_->call.data(), length);
}

}  // namespace duelfield
