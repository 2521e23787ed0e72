// What the methods of one solve know in common. It shapes their forecasts and their starting
// points, and never a bound.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "solver/marginals/working_set.hpp"
#include "solver/search.hpp"

namespace duelfield {

class Blackboard {
 public:
  explicit Blackboard(Search& search) : search_(search) {}

  Search& search() const { return search_; }

  /// The game's guess, and its relaxation over that. Each is made on first use.
  const WorkingSets& guessed_sets();
  const Polyhedron& guessed_relaxation(int player);

  /// The latest working sets over the game's own relaxation, if they have outgrown the guess.
  std::optional<WorkingSets> grown_sets;
  /// Of the latest saddle point, by coordinate of its working sets.
  std::array<SparseVector, 2> marginals;
  /// How many actions an equilibrium should need, by the latest saddle point; 0 before it.
  std::size_t support = 0;
  /// A method is at work on the game's relaxation, which has needed at most one cover cut so far.
  bool relaxation_holds = false;
  /// The rounds of column generation so far. Its strategies show which coordinates matter.
  double generation_rounds = 0;
  double generation_cost = 0;

 private:
  Search& search_;
  std::optional<WorkingSets> guessed_sets_;
  std::array<std::optional<Polyhedron>, 2> guessed_relaxations_;
};

}  // namespace duelfield
