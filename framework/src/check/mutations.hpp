#pragma once

#include <vector>

#include "check/subject.hpp"

namespace duelfield::check {

/// A written action with one slip in it. Only the game knows whether it is still legal.
struct Mutant {
  Value written;
  /// The slip is a fraction or a word where an item was whole or absent. The mutant may be another
  /// action, but to read it as the original is to ignore what the user wrote.
  bool must_differ = false;
};

/// Slips at one random place on each level of `written`.
std::vector<Mutant> mutants_of(const Value& written, Subject& subject);

}  // namespace duelfield::check
