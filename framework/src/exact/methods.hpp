// The two ways from a floating equilibrium to an exact one. Both only offer strategies to the
// proof.
#pragma once

#include <array>

#include "exact/proof.hpp"

namespace duelfield::exact {

/// Moves each strategy by about its rounding error, so that the opponent's best replies tie
/// exactly. It takes a few linear solves, and fails if floating point cannot tell which replies
/// those are.
void equalise(Proof& proof, const std::array<Mixture, 2>& floating);

/// Double oracle in fractions, from the actions of `floating` and those met so far. In a finite
/// game it always completes the proof. Its strategies are vertices, and so have short fractions.
void double_oracle(Proof& proof, const std::array<Mixture, 2>& floating);

}  // namespace duelfield::exact
