// Path interdiction. An inspector (player 0) sets up checkpoints on some roads, and a smuggler
// drives from one town to another. Both sets of actions come from the kit.
#include <algorithm>
#include <duelfield/kit/exact_game_of.hpp>
#include <duelfield/kit/paths.hpp>
#include <duelfield/kit/subsets.hpp>
#include <map>
#include <set>

using namespace duelfield;

struct Road {
  std::string from, to;
  double length;
  Value detection;  // As typed, for exact answers.
};

std::vector<Road> read_roads(const Value& rows) {
  std::vector<Road> roads;
  for (const Value& row : rows) {
    if (row.size() != 4 || !row[2].is_number() || !row[3].is_number() || row[2].number() <= 0 ||
        row[3].number() < 0) {
      throw InputError(kit::item_key("roads", roads.size()),
                       "expected two towns, a length above 0 and a detection rate of at least 0");
    }
    roads.push_back({row[0].text(), row[1].text(), row[2].number(), row[3]});
  }
  return roads;
}

// Each road is turned to lead nearer to the destination, by Dijkstra's method, so that no cycle is
// left. Of two towns that are equally far, the one that was settled first counts as nearer.
std::vector<Road> towards(const std::string& destination, std::vector<Road> roads) {
  std::map<std::string, std::vector<std::pair<double, std::string>>> neighbours;
  for (const Road& road : roads) {
    neighbours[road.from].push_back({road.length, road.to});
    neighbours[road.to].push_back({road.length, road.from});
  }
  if (neighbours.count(destination) == 0) {
    throw InputError("destination", "no road leads to '" + destination + "'");
  }
  std::map<std::string, std::size_t> rank;
  for (std::set<std::pair<double, std::string>> open{{0, destination}}; !open.empty();) {
    const auto [distance, town] = open.extract(open.begin()).value();
    if (rank.emplace(town, rank.size()).second) {
      for (const auto& [length, next] : neighbours[town]) {
        open.insert({distance + length, next});
      }
    }
  }
  std::vector<Road> onward;
  for (Road& road : roads) {
    if (rank.count(road.from) == 1 && road.from != road.to) {
      if (rank[road.from] < rank[road.to]) {
        std::swap(road.from, road.to);
      }
      onward.push_back(road);
    }
  }
  return onward;
}

kit::Subsets checkpoints(const Value& parameters, const std::vector<Road>& roads) {
  std::vector<std::string> names;
  for (const Road& road : roads) {
    names.push_back(road.from + " - " + road.to);
  }
  return kit::Subsets(names, parameters["checkpoints"].integer());
}

kit::Paths routes(const Value& parameters, const std::vector<Road>& roads) {
  std::vector<kit::Paths::Arc> arcs;
  for (const Road& road : roads) {
    arcs.push_back({road.from, road.to});
  }
  return {arcs, parameters["origin"].text(), parameters["destination"].text()};
}

class Interdiction : public kit::ExactGameOf<kit::Subsets, kit::Paths> {
 public:
  static Description describe() {
    return {
        "interdiction",
        "Checkpoints on a road network, against a smuggler's route",
        "Player 1 puts checkpoints on some roads. Player 2 drives from the origin to the "
        "destination, and every road taken must lead nearer to it. Player 1 receives the sum "
        "of the detection rates of the checkpoints on the route. Actions list roads.",
        {Parameter::any("roads", "[town, town, length, detection rate] each.").list(1).required(),
         Parameter::text("origin", "A town.").required(),
         Parameter::text("destination", "A town.").required(),
         Parameter::integer("checkpoints", "On different roads.").at_least(0).by_default("1")}};
  }

  explicit Interdiction(const Value& parameters)
      : Interdiction(parameters,
                     towards(parameters["destination"].text(), read_roads(parameters["roads"]))) {}

  void build_payoff(MatrixBuilder& matrix) const override { build<double>(matrix); }
  void build_exact_payoff(const Value& /*parameters*/, ExactMatrixBuilder& matrix) const override {
    build<Rational>(matrix);
  }

 private:
  // Both players have a coordinate for each road, so M is diagonal.
  template <class Number>
  void build(MatrixBuilderOf<Number>& matrix) const {
    const std::vector<Number> detection = all_as_typed<Number>(detection_);
    Number most = 0;
    for (const double road : first().best(detection)) {
      most += detection[road];
    }
    matrix.range(0, most);
    for (std::size_t road = 0; road < detection.size(); ++road) {
      matrix.entry(road, road, detection[road]);
    }
  }

  Interdiction(const Value& parameters, const std::vector<Road>& roads)
      : ExactGameOf(checkpoints(parameters, roads), routes(parameters, roads)) {
    for (const Road& road : roads) {
      detection_.push_back(road.detection);
    }
  }

  Value detection_ = Value::list();
};

DUELFIELD_PLUGIN(Interdiction)
