#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace duelfield {

/// Memory shared with a forked child, where the child posts each call that it makes into a plugin.
/// If the plugin crashes or hangs, the parent reads which call it was.
class CallBoard {
 public:
  CallBoard();

  void begin(std::string_view call);
  void end();
  /// A sign of life during the checker's own long work.
  void beat();

  /// Changes with every begin, end and beat.
  std::uint64_t pulse() const;
  /// As "in embed(...)" or "after embed(...)". Read it only once the child has ended.
  std::string whereabouts() const;

 private:
  struct Page;
  std::shared_ptr<Page> page_;
};

}  // namespace duelfield
