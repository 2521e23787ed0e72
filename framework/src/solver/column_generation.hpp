#pragma once

#include <memory>

#include "solver/search.hpp"

namespace duelfield {

/// Double oracle with three changes. The oracle answers a blend of the restricted equilibrium and
/// the best strategy so far, which damps the swings of the textbook method. Actions that have long
/// been idle leave the restricted game. A symmetric game takes one oracle call a round.
class ColumnGeneration {
 public:
  explicit ColumnGeneration(Search& search);
  ~ColumnGeneration();

  /// Goes on where the last call stopped, until all calls together have cost `budget` (see
  /// cost.hpp), the search is solved or it stalls.
  void run(double budget);
  double spent() const;

 private:
  class State;

  Search& search_;
  std::unique_ptr<State> state_;
};

void column_generation(Search& search);

}  // namespace duelfield
