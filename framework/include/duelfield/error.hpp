#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace duelfield {

/// One broken rule. `key` is the parameter's path, as "weights[3]", or empty.
struct Fault {
  std::string key;
  std::string message;
};

/// The user's input is wrong. Any other exception is a fault of the program or of a plugin.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Fault> faults)
      : std::runtime_error(join(faults)), faults_(std::move(faults)) {}
  explicit InputError(const std::string& message) : InputError(std::string(), message) {}
  InputError(const std::string& key, const std::string& message)
      : InputError(std::vector<Fault>{{key, message}}) {}

  const std::vector<Fault>& faults() const { return faults_; }

 private:
  static std::string join(const std::vector<Fault>& faults) {
    std::string text;
    for (const Fault& fault : faults) {
      text += text.empty() ? "" : "\n";
      text += fault.key.empty() ? fault.message : fault.key + ": " + fault.message;
    }
    return text;
  }

  std::vector<Fault> faults_;
};

/// Collects faults, so that the user hears of them all at once.
class Faults {
 public:
  void add(std::string key, std::string message) {
    faults_.push_back({std::move(key), std::move(message)});
  }
  bool empty() const { return faults_.empty(); }
  void throw_if_any() const {
    if (!faults_.empty()) {
      throw InputError(faults_);
    }
  }

 private:
  std::vector<Fault> faults_;
};

/// A plugin failed or broke its contract. The message names it.
class PluginError : public std::runtime_error {
 public:
  PluginError(const std::string& plugin, const std::string& message)
      : std::runtime_error("plugin '" + plugin + "': " + message) {}
};

}  // namespace duelfield
