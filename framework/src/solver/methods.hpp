// The list of methods.
#pragma once

#include <memory>
#include <span>

#include "solver/blackboard.hpp"
#include "solver/method.hpp"

namespace duelfield {

struct MethodEntry {
  Method method;
  const char* name;
  std::unique_ptr<SteppedMethod> (*make)(Blackboard&);  ///< Null for `auto`, which is all others.
  bool (*joins_auto)(const Instance&);
  const char* extension = nullptr;  ///< What the game must offer, if anything.
  const char* extension_in_words = nullptr;

  bool applies_to(const Instance& game) const {
    return extension == nullptr || game.offers(extension);
  }
};

std::span<const MethodEntry> methods();

}  // namespace duelfield
