#include "numeric/second_thread.hpp"

#include <system_error>
#include <utility>

namespace duelfield {

SecondThread::~SecondThread() {
  if (thread_.joinable()) {
    state_ = kEnding;
    state_.notify_all();
    thread_.join();
  }
}

// Waking a sleeping thread takes longer than most waits do, so each begins by yielding for about a
// tenth of a millisecond.
SecondThread::State SecondThread::wait_while(State state) const {
  constexpr int kYields = 300;
  for (int i = 0; i < kYields && state_ == state; ++i) {
    std::this_thread::yield();
  }
  state_.wait(state);
  return state_;
}

void SecondThread::serve() {
  while (wait_while(kIdle) != kEnding) {
    if (State offered = kOffered; state_.compare_exchange_strong(offered, kTaken)) {
      try {
        (*task_)(1);
      } catch (...) {
        failure_ = std::current_exception();
      }
      state_ = kIdle;
      state_.notify_all();
    }
  }
}

// On a busy machine the thread may be late. The caller then takes the second task back.
void SecondThread::run_both(const std::function<void(int)>& task) {
  if (std::exchange(is_allowed_, false)) {
    try {
      thread_ = std::thread(&SecondThread::serve, this);
    } catch (const std::system_error&) {
      thread_ = {};
    }
  }
  task_ = &task;
  state_ = kOffered;
  state_.notify_all();
  std::exception_ptr failure;
  try {
    task(0);
  } catch (...) {
    failure = std::current_exception();
  }
  State offered = kOffered;
  const bool is_left = state_.compare_exchange_strong(offered, kIdle);
  if (!is_left) {
    wait_while(kTaken);
  }
  if (const std::exception_ptr second = std::exchange(failure_, nullptr); failure || second) {
    std::rethrow_exception(failure ? failure : second);
  }
  if (is_left) {
    task(1);
  }
}

}  // namespace duelfield
