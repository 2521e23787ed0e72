// Peeling: take an action within the support of what is left of a target, and subtract as much of
// it as fits. Each step empties a position and needs no linear algebra. Favouring the fullest
// positions keeps the remainder a mixture of real actions for most of the way, often for all of it.
#pragma once

#include <functional>
#include <vector>

#include "solver/decomposition/face.hpp"

namespace duelfield {

/// The plays' marginals and the remainder sum to the target, and their weights and `mass` to 1.
struct Peeled {
  Mixture plays;
  std::vector<double> remainder;
  double mass = 1;
};

/// Moves mass from the remainder to the plays, until less than `enough` is left or no action fits.
/// If `poll` throws, only the plays are sound.
void peel(const Face& face, Peeled& peeled, double enough, const std::function<void()>& poll);

/// The entries of `vector` that are not zero: the vector over Face::narrowed(vector).
std::vector<double> without_zeros(std::vector<double> vector);

}  // namespace duelfield
