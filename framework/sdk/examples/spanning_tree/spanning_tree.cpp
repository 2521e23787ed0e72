// An attacker (player 0) cuts one link of a network, and an operator picks a spanning tree. The
// trees have an embedding, an oracle and a reader, and nothing else: Kruskal's algorithm does it
// all.
#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <duelfield/kit/choice.hpp>
#include <duelfield/kit/game_of.hpp>
#include <map>

using namespace duelfield;

// An action lists the indices of its links, and there is a 0/1 coordinate for each link.
class Trees {
 public:
  explicit Trees(const Value& links) {
    std::map<std::string, std::size_t> nodes;
    const auto node = [&](const Value& name) {
      return nodes.emplace(name.text(), nodes.size()).first->second;
    };
    for (const Value& link : links) {
      if (link.size() != 3 || !link[2].is_number() || link[2].number() < 0) {
        throw InputError(kit::item_key("links", names_.size()),
                         "expected two nodes and a damage of at least 0");
      }
      const std::size_t from = node(link[0]);
      boost::add_edge(from, node(link[1]), names_.size(), graph_);
      names_.push_back(link[0].text() + " - " + link[1].text());
    }
    if (best(std::vector<double>(dimension())).size() + 1 != nodes.size()) {
      throw InputError("links", "the network is not connected");
    }
  }

  const std::vector<std::string>& names() const { return names_; }
  std::string coordinate_name(std::size_t link) const { return names_[link]; }
  std::size_t dimension() const { return names_.size(); }

  SparseVector embed(const Action& tree) const {
    SparseVector embedding;
    for (const double link : tree) {
      embedding.push_back({static_cast<std::size_t>(link), 1});
    }
    return embedding;
  }

  Action best(std::vector<double> gains) const {
    std::transform(gains.begin(), gains.end(), gains.begin(), std::negate());
    const auto index = boost::get(boost::edge_index, graph_);
    std::vector<Graph::edge_descriptor> edges;
    boost::kruskal_minimum_spanning_tree(
        graph_, std::back_inserter(edges),
        boost::weight_map(boost::make_iterator_property_map(gains.begin(), index)));
    Action tree;
    for (const Graph::edge_descriptor& edge : edges) {
      tree.push_back(index[edge]);
    }
    std::sort(tree.begin(), tree.end());
    return tree;
  }

  // Links are a spanning tree just if the oracle picks exactly them when they alone gain.
  Action read(const Value& written) const {
    Action tree = written.numbers();
    std::vector<double> listed(dimension());
    for (const Value& link : written) {
      listed[link.index(dimension())] = 1;
    }
    std::sort(tree.begin(), tree.end());
    return best(listed) == tree ? tree : throw InputError("these links are no spanning tree");
  }

 private:
  using Graph =
      boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                            boost::property<boost::edge_index_t, std::size_t>>;
  Graph graph_;
  std::vector<std::string> names_;
};

class SpanningTree : public kit::GameOf<kit::Choice, Trees> {
 public:
  static Description describe() {
    return {"spanning_tree",
            "An attacker cuts one link, in the hope that the operator's spanning tree uses it",
            "Player 1 picks a link, and player 2 a spanning tree. Player 1 receives the link's "
            "damage if the tree uses it. An action is a link's index, or the list of a tree's.",
            {Parameter::any("links", "[node, node, damage] each.").list(1).required()}};
  }

  explicit SpanningTree(const Value& parameters)
      : GameOf(kit::Choice(Trees(parameters["links"]).names()), Trees(parameters["links"])),
        links_(parameters["links"]) {}

  void build_payoff(MatrixBuilder& matrix) const override {
    double most = 0;
    for (std::size_t link = 0; link < links_.size(); ++link) {
      matrix.entry(link, link, links_[link][2].number());
      most = std::max(most, links_[link][2].number());
    }
    matrix.range(0, most);
  }

 private:
  Value links_;
};

DUELFIELD_PLUGIN(SpanningTree)
