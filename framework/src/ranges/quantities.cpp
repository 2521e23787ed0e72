#include "ranges/quantities.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"

namespace duelfield {
namespace {

/// More names than this are no help in a message.
constexpr std::size_t kMostNamesListed = 12;

bool holds(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

void add_coordinate(const Instance& game, int player, std::size_t coordinate,
                    PickedQuantities& picked) {
  picked.names.push_back(coordinate_label(game, player, coordinate));
  picked.quantities.push_back({{{coordinate, 1}}});
}

/// A game's coordinates stand in for the quantities that it does not name.
std::vector<std::string> offered_names(const Instance& game, int player, const Value& listed) {
  if (!listed.is_null()) {
    return listed["names"].texts();
  }
  std::vector<std::string> names;
  for (std::size_t coordinate = 0; coordinate < game.dimension(player); ++coordinate) {
    names.push_back(coordinate_label(game, player, coordinate));
  }
  return names;
}

void refuse_unknown(const RangeRequest& request, const std::vector<std::string>& known,
                    std::size_t dimension) {
  Faults faults;
  for (const std::string& name : request.quantities) {
    if (!holds(known, name)) {
      const std::size_t listed =
          nearest_name(name, known) ? known.size() : std::min(known.size(), kMostNamesListed);
      faults.add("quantities", unknown_name("quantity", name,
                                            {known.begin(),
                                             known.begin() + static_cast<std::ptrdiff_t>(listed)}) +
                                   (listed < known.size() ? ", ..." : ""));
    }
  }
  for (const std::size_t coordinate : request.coordinates) {
    if (coordinate >= dimension) {
      faults.add("coordinates",
                 fmt::format("must be from 0 to {}, got {}", dimension - 1, coordinate));
    }
  }
  faults.throw_if_any();
}

}  // namespace

std::string coordinate_label(const Instance& game, int player, std::size_t coordinate) {
  const Value name = game.coordinate_name(player, coordinate);
  return name.is_text() ? name.text() : fmt::format("coordinate {}", coordinate);
}

std::array<PickedQuantities, 2> pick_quantities(const Instance& game, const RangeRequest& request) {
  const bool wants_all = request.quantities.empty() && request.coordinates.empty();
  std::array<PickedQuantities, 2> both;
  std::vector<std::string> known;
  std::size_t widest = 0;
  for (const int player : {0, 1}) {
    if (!request.players[player]) {
      continue;
    }
    PickedQuantities& picked = both[player];
    const std::size_t dimension = game.dimension(player);
    const Value listed = game.quantity_names(player);
    if (listed.is_null() && wants_all && dimension > kMostUnpickedCoordinates) {
      throw InputError(
          "coordinates",
          fmt::format(
              "the game '{}' names no quantities, so pick some of player {}'s {} coordinates",
              game.name(), player + 1, dimension));
    }
    picked.title = listed.is_null() || !request.coordinates.empty() ? "Expected value"
                                                                    : listed["title"].text();
    const std::vector<std::string> names = wants_all || !request.quantities.empty()
                                               ? offered_names(game, player, listed)
                                               : std::vector<std::string>();
    for (std::size_t position = 0; position < names.size(); ++position) {
      if (wants_all || holds(request.quantities, names[position])) {
        picked.names.push_back(names[position]);
        picked.quantities.push_back(listed.is_null() ? Quantity{{{position, 1}}}
                                                     : game.quantity(player, position));
      }
    }
    for (const std::size_t coordinate : request.coordinates) {
      if (coordinate < dimension) {
        add_coordinate(game, player, coordinate, picked);
      }
    }
    if (names != known) {
      known.insert(known.end(), names.begin(), names.end());
    }
    widest = std::max(widest, dimension);
  }
  if (widest == 0) {
    throw InputError("players", "at least one is needed");
  }
  refuse_unknown(request, known, widest);
  return both;
}

}  // namespace duelfield
