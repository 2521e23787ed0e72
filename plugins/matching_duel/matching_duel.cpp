// The matching duel. Each player chooses a perfect matching of the same weighted graph, chance
// draws a node, and whoever matched it by the heavier edge wins.
//
// An action's numbers are its edges' indices in ascending order, and the embedding has one 0/1
// coordinate per edge. The polytope has exponentially many facets, and no relaxation is offered:
// equilibria use so few matchings that column generation beats the degree constraints by far.
#include <algorithm>
#include <duelfield/kit/data_file.hpp>
#include <duelfield/kit/duel.hpp>
#include <duelfield/kit/names.hpp>

#include "graph.hpp"
#include "graph_file.hpp"

namespace duelfield::games {
namespace {

void add_edges(const Value& edges, Graph& graph) {
  for (std::size_t i = 0; i < edges.size(); ++i) {
    try {
      kit::expect_list(edges[i], 3, "items, [node, node, weight]");
      const double weight = edges[i][2].number();
      if (!std::isfinite(weight)) {
        throw InputError("the weight must be finite");
      }
      graph.add_edge(edges[i][0].text(), edges[i][1].text(), weight);
    } catch (const InputError& error) {
      throw InputError(kit::item_key("edges", i), error.what());
    }
  }
}

std::vector<double> node_probabilities(const Value& parameters, const Graph& graph) {
  const Value* given = parameters.find("probabilities");
  std::vector<double> weights(graph.names().size(), given == nullptr ? 1 : 0);
  Faults faults;
  for (std::size_t i = 0; given != nullptr && i < given->size(); ++i) {
    const std::string& name = given->keys()[i];
    if (const std::optional<std::size_t> node = graph.find_node(name)) {
      weights[*node] = given->items()[i].number();
    } else {
      faults.add("probabilities." + name, "the graph has no node '" + name + "'");
    }
  }
  faults.throw_if_any();
  return kit::normalised(weights);
}

class MatchingDuel : public kit::Duel {
 public:
  static Description describe() {
    return {
        .name = "matching_duel",
        .summary = "Two perfect matchings of one graph; the heavier edge at a random node wins",
        .rules =
            "Each player chooses a perfect matching of the same weighted graph, which need not be "
            "bipartite. One node is then drawn at random, and the player who matched it by the "
            "heavier edge wins 1 from the other. The payoff is P(heavier) - P(lighter).\n\n"
            "An action lists the matched pairs of nodes: [[a, b], [c, d]].",
        .parameters = {Parameter::any("edges", "The graph, as [node, node, weight] for each edge.")
                           .list(1, kMaximumEdges),
                       Parameter::file("graph",
                                       "In place of edges: a CSV edge list, a DOT file or a "
                                       "GraphML file."),
                       Parameter::number("probabilities",
                                         "How often each node is drawn; a node left out never is. "
                                         "Uniform by default.")
                           .by_name()
                           .at_least(0)},
        .thread_safe = true};
  }

  static Value resolve(const Value& parameters) {
    Graph graph;
    Value probabilities = Value::map();
    if (kit::comes_from_file(parameters, "edges", "graph")) {
      probabilities = read_graph_file(kit::DataFile(parameters, "graph"), graph);
    } else {
      add_edges(parameters["edges"], graph);
    }
    Value resolved = Value::map({{"edges", graph.edge_list()}});
    if (const Value* given = parameters.find("probabilities")) {
      resolved.append("probabilities", *given);
    } else if (probabilities.size() > 0) {
      resolved.append("probabilities", probabilities);
    }
    return resolved;
  }

  explicit MatchingDuel(const Value& parameters) {
    add_edges(parameters["edges"], graph_);
    probabilities_ = node_probabilities(parameters, graph_);
    try {
      known_ = graph_.any_perfect_matching();
    } catch (const InputError& error) {
      throw InputError("edges", error.what());
    }
  }

  std::size_t dimension(int /*player*/) const override { return graph_.edges().size(); }

  SparseVector embed(int /*player*/, const Action& action) const override {
    SparseVector edges;
    for (const double edge : action) {
      edges.push_back({static_cast<std::size_t>(edge), 1});
    }
    return edges;
  }

  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.range(-1, 1);
    for (std::size_t node = 0; node < nodes(); ++node) {
      if (probabilities_[node] > 0) {
        const std::vector<std::size_t> indices = graph_.edges_at(node);
        std::vector<double> weights;
        for (const std::size_t index : indices) {
          weights.push_back(graph_.edges()[index].weight);
        }
        const Scores side = Scores::of(indices, weights);
        matrix.comparison(probabilities_[node], side, side);
      }
    }
  }

  Response best_response(int /*player*/, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    const Matching best = best_perfect_matching(graph_.edges(), objective, known_);
    return {Action(best.begin(), best.end())};
  }

  Value write_action(int /*player*/, const Action& action) const override {
    Value pairs = Value::list();
    for (const double index : action) {
      pairs.push_back(Value::list({name(edge(index).u), name(edge(index).v)}));
    }
    return pairs;
  }

  Action read_action(int /*player*/, const Value& written) const override {
    kit::expect_list(written, nodes() / 2, "pairs of nodes");
    std::vector<bool> matched(nodes());
    Action action;
    for (const Value& pair : written) {
      kit::expect_list(pair, 2, "nodes");
      const std::size_t u = match(pair[0].text(), matched);
      const std::size_t v = match(pair[1].text(), matched);
      const std::optional<std::size_t> index = graph_.find_edge(u, v);
      if (!index) {
        throw InputError("no edge joins '" + name(u) + "' and '" + name(v) + "'");
      }
      action.push_back(static_cast<double>(*index));
    }
    std::ranges::sort(action);
    return action;
  }

  std::vector<Action> enumerate(int /*player*/, std::size_t limit) const override {
    std::vector<Action> actions;
    for (const Matching& matching : graph_.perfect_matchings(limit)) {
      actions.emplace_back(matching.begin(), matching.end());
    }
    return actions;
  }

  double payoff(const Action& first, const Action& second) const override {
    const std::vector<double> own = weight_at_each_node(first);
    const std::vector<double> other = weight_at_each_node(second);
    double total = 0;
    for (std::size_t node = 0; node < nodes(); ++node) {
      total += probabilities_[node] * kit::sign(own[node] - other[node]);
    }
    return total;
  }

  Value views(int player, const Mixture& strategy) const override {
    const std::vector<double> chances = marginals(player, strategy);
    Value rows = Value::list();
    for (std::size_t node = 0; node < nodes(); ++node) {
      const std::vector<std::size_t> indices = graph_.edges_at(node);
      double expected = 0;
      for (const std::size_t index : indices) {
        expected += chances[index] * graph_.edges()[index].weight;
      }
      const std::size_t likeliest =
          std::ranges::max(indices, {}, [&](std::size_t index) { return chances[index]; });
      const Edge& link = graph_.edges()[likeliest];
      rows.push_back(Value::list({name(node), probabilities_[node], expected,
                                  name(link.u == node ? link.v : link.u), chances[likeliest]}));
    }
    Value edges = Value::list();
    for (std::size_t index = 0; index < chances.size(); ++index) {
      const Edge& link = graph_.edges()[index];
      edges.push_back(Value::list({link.u, link.v, chances[index]}));
    }
    return Value::list(
        {table_view("How each node is matched",
                    {"Node", "Probability", "Expected weight", "Likeliest partner", "Its chance"},
                    rows),
         graph_view("Chance of each edge", graph_.names(), edges)});
  }

  Value action_text(int /*player*/, const Action& action) const override {
    std::vector<std::string> pairs;
    for (const double index : action) {
      pairs.push_back(name(edge(index).u) + " - " + name(edge(index).v));
    }
    return kit::joined(pairs, ", ");
  }

 private:
  std::vector<double> expected_quality() const override {
    std::vector<double> quality;
    for (const auto& [u, v, weight] : graph_.edges()) {
      quality.push_back((probabilities_[u] + probabilities_[v]) * weight);
    }
    return quality;
  }

  std::size_t nodes() const { return graph_.names().size(); }
  const std::string& name(std::size_t node) const { return graph_.names()[node]; }
  const Edge& edge(double index) const { return graph_.edges()[static_cast<std::size_t>(index)]; }

  /// The node of that name, which must not be `matched` yet, and now is.
  std::size_t match(const std::string& text, std::vector<bool>& matched) const {
    const std::optional<std::size_t> node = graph_.find_node(text);
    if (!node) {
      throw InputError("the graph has no node '" + text + "'");
    }
    if (matched[*node]) {
      throw InputError("'" + text + "' is matched twice");
    }
    matched[*node] = true;
    return *node;
  }

  std::vector<double> weight_at_each_node(const Action& action) const {
    std::vector<double> weights(nodes());
    for (const double index : action) {
      weights[edge(index).u] = weights[edge(index).v] = edge(index).weight;
    }
    return weights;
  }

  Graph graph_;
  std::vector<double> probabilities_;
  Matching known_;
};

}  // namespace
}  // namespace duelfield::games

DUELFIELD_PLUGIN(duelfield::games::MatchingDuel)
