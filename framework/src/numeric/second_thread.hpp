// Runs pairs of tasks side by side. The thread waits between them, since starting one for each pair
// would cost as much as a small factorisation.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

namespace duelfield {

class SecondThread {
 public:
  /// Without `is_allowed`, or if no thread can be started, the caller does all the work.
  explicit SecondThread(bool is_allowed) : is_allowed_(is_allowed) {}
  SecondThread(const SecondThread&) = delete;
  SecondThread& operator=(const SecondThread&) = delete;
  ~SecondThread();

  /// Runs task(0) and task(1). Neither is running when it returns or throws.
  void run_both(const std::function<void(int half)>& task);

 private:
  enum State : int { kIdle, kOffered, kTaken, kEnding };

  void serve();
  State wait_while(State state) const;

  bool is_allowed_;
  std::thread thread_;
  std::atomic<State> state_ = kIdle;
  const std::function<void(int)>* task_ = nullptr;
  std::exception_ptr failure_;
};

}  // namespace duelfield
