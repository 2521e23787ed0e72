#pragma once

#include <array>
#include <csignal>
#include <duelfield/value.hpp>

#include "system/descriptor.hpp"

namespace duelfield {

/// For a command that runs a plugin in its own process. While the guard lives, whatever the plugin
/// prints goes to standard error, where it cannot spoil a result, and a crash ends with exit code 4
/// and a message that names the game.
class PluginGuard {
 public:
  /// `document` is a config or a result.
  explicit PluginGuard(const Value& document);
  PluginGuard(const PluginGuard&) = delete;
  PluginGuard& operator=(const PluginGuard&) = delete;
  ~PluginGuard();

 private:
  static constexpr std::array kCrashes = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

  Descriptor output_;
  std::array<struct sigaction, kCrashes.size()> previous_{};
  stack_t previous_stack_{};
};

}  // namespace duelfield
