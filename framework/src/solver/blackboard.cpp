#include "solver/blackboard.hpp"

namespace duelfield {

const WorkingSets& Blackboard::guessed_sets() {
  if (!guessed_sets_) {
    guessed_sets_ = guess_working_sets(search_);
  }
  return *guessed_sets_;
}

const Polyhedron& Blackboard::guessed_relaxation(int player) {
  const WorkingSets& sets = guessed_sets();
  if (!guessed_relaxations_[player]) {
    search_.for_both_players(
        [&](int each) {
          guessed_relaxations_[each] = search_.game().relaxation(each, sets[each].flags());
        },
        search_.oracle_cost(player));
  }
  return guessed_relaxations_[player].value();
}

}  // namespace duelfield
