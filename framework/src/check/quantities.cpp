// Quantities and the table of marginals. Instance itself checks their shapes.
#include <set>

#include "check/checks.hpp"

namespace duelfield::check {

std::string check_quantities(Subject& subject) {
  subject.require(DF_QUANTITIES);
  const Instance& game = subject.game();
  std::size_t count = 0;
  for (const int player : {0, 1}) {
    const std::string source = fmt::format("quantity_names(player {})", player);
    const std::vector<std::string> names =
        subject.call(source, [&] { return game.quantity_names(player)["names"].texts(); });
    std::set<std::string> seen;
    for (const std::string& name : names) {
      if (!seen.insert(name).second) {
        refute("{}\ngave {} twice", source, shown(Value(name)));
      }
    }
    for (Trials trials(names.size()); trials.next(); ++count) {
      subject.call(fmt::format("quantity(player {}, {})", player, trials.index()),
                   [&] { return game.quantity(player, trials.index()); });
    }
    const Mixture strategy = subject.any_mixture(player, 2);
    subject.call(fmt::format("marginals_table(player {}, {})", player, shown(strategy)),
                 [&] { return game.marginals_table(player, strategy); });
  }
  return fmt::format("{} have distinct names, and terms in range", count);
}

}  // namespace duelfield::check
