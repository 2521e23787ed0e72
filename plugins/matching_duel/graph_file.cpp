#include "graph_file.hpp"

#include <algorithm>
#include <cmath>
#include <duelfield/kit/names.hpp>
#include <unordered_set>

#include "drawing.hpp"

namespace duelfield::games {
namespace {

/// Graphviz needs some forty times a file's size in memory.
constexpr std::size_t kMaximumDrawingBytes = std::size_t{32} << 20;

/// `weight` is null if the edge has none.
void add_edge(const Value& parameters, const std::string& u, const std::string& v,
              const Value& weight, Graph& graph) {
  if (u == v && is_set(parameters, "skip_loops")) {
    graph.add_node(u);
    return;
  }
  const Value* number = weight.is_null() ? parameters.find("default_weight") : &weight;
  if (number == nullptr) {
    throw InputError("the weight of the edge '" + u + "' -- '" + v +
                     "' is missing; set 'weight' to the column or attribute that holds it, or set "
                     "'default_weight'");
  }
  if (!std::isfinite(number->number())) {
    throw InputError("the weight must be finite");
  }
  graph.add_edge(u, v, number->number());
}

template <class Step>
void at_line(const kit::DataFile& file, int line, const Step& step) {
  try {
    step();
  } catch (const InputError& error) {
    file.fail(line, error.what());
  }
}

/// Null for an empty text.
Value number_in(const std::string& text, const std::string& what) {
  const std::optional<double> number = kit::parse_rational(text);
  if (!number && !text.empty()) {
    throw InputError(what + " must be a number, not '" + text + "'");
  }
  return number ? Value(*number) : Value();
}

/// igraph numbers its nodes n0, n1, ..., and keeps their names in an attribute.
bool has_names_from_igraph(const Value& parameters, const Drawing& drawing) {
  const Value* given = parameters.find("probabilities");
  std::unordered_set<std::string> names{""};
  for (const Drawing::Node& node : drawing.nodes) {
    if (node.id != "n" + std::to_string(names.size() - 1) || !names.insert(node.name).second) {
      return false;
    }
  }
  return given == nullptr || std::ranges::all_of(given->keys(), [&](const std::string& key) {
           return names.contains(key);
         });
}

/// Sets each node's name to the one that the game knows it by.
void name_nodes(const Value& parameters, const kit::DataFile& file, Drawing& drawing) {
  const Value* chosen = parameters.find("node_name");
  const bool by_id = chosen != nullptr ? chosen->text() == "id" &&
                                             std::ranges::all_of(drawing.nodes, &std::string::empty,
                                                                 &Drawing::Node::name)
                                       : !has_names_from_igraph(parameters, drawing);
  std::unordered_set<std::string> names;
  for (Drawing::Node& node : drawing.nodes) {
    if (by_id) {
      node.name = node.id;
    } else if (node.name.empty()) {
      file.fail(node.line, "the node '" + node.id + "' has no attribute " + chosen->brief());
    } else if (!names.insert(node.name).second) {
      file.fail(node.line, "two nodes are named '" + node.name + "'");
    }
  }
}

Drawing read_drawing(const Value& parameters, const kit::DataFile& file) {
  const std::string extension = file.extension();
  const bool is_dot = extension == ".dot" || extension == ".gv";
  if (!is_dot && extension != ".graphml" && extension != ".xml") {
    file.fail(0,
              "the name must end in .csv, .tsv, .txt, .dot, .gv, .graphml or .xml; for an edge "
              "list of another name, set 'delimiter'");
  }
  if (file.text().size() > kMaximumDrawingBytes) {
    file.fail(0, "the file is past the limit of " + std::to_string(kMaximumDrawingBytes >> 20) +
                     " MB for this format; a CSV edge list may be larger");
  }
  const auto attribute = [&](const char* key, const char* otherwise) {
    return kit::lower_case(parameters.contains(key) ? parameters[key].text() : otherwise);
  };
  const AttributeNames wanted{attribute("weight", "weight"), attribute("node_name", "name")};
  Drawing drawing = is_dot ? read_dot(file, wanted) : read_graphml(file, wanted);
  if (drawing.is_directed && !is_set(parameters, "undirected")) {
    file.fail(0,
              "the graph is directed, but a matching needs an undirected one; set 'undirected' to "
              "true to read each arc as an edge");
  }
  if (parameters.contains("weight") &&
      std::ranges::all_of(drawing.edges, &std::string::empty, &Drawing::Link::weight)) {
    file.fail(0, "no edge has the attribute " + parameters["weight"].brief());
  }
  name_nodes(parameters, file, drawing);
  return drawing;
}

Value add_drawing(const Value& parameters, const kit::DataFile& file, Graph& graph) {
  const Drawing drawing = read_drawing(parameters, file);
  for (const Drawing::Link& edge : drawing.edges) {
    const std::string& u = drawing.nodes[edge.u].name;
    const std::string& v = drawing.nodes[edge.v].name;
    at_line(file, edge.line, [&] {
      add_edge(parameters, u, v,
               number_in(edge.weight, "the weight of the edge '" + u + "' -- '" + v + "'"), graph);
    });
  }
  Value probabilities = Value::map();
  for (const Drawing::Node& node : drawing.nodes) {
    at_line(file, node.line, [&] {
      graph.add_node(node.name);
      const std::string what = "the probability of '" + node.name + "'";
      if (const Value number = number_in(node.probability, what); !number.is_null()) {
        if (number.number() < 0) {
          throw InputError(what + " must not be negative");
        }
        probabilities.append(node.name, number);
      }
    });
  }
  return probabilities;
}

void add_isolated_nodes(const Value& parameters, Graph& graph) {
  const Value* names = parameters.find("isolated");
  for (std::size_t i = 0; names != nullptr && i < names->size(); ++i) {
    if (graph.find_node((*names)[i].text())) {
      throw InputError(kit::item_key("isolated", i),
                       (*names)[i].brief() + " is in the graph already");
    }
    graph.add_node((*names)[i].text());
  }
}

}  // namespace

void add_listed_graph(const Value& parameters, Graph& graph) {
  const Value& edges = parameters["edges"];
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Value& edge = edges[i];
    try {
      const bool is_pair = edge.size() == 2 && parameters.contains("default_weight");
      kit::expect_list(edge, is_pair ? 2 : 3, "items, [node, node, weight]");
      add_edge(parameters, edge[0].text(), edge[1].text(), is_pair ? Value() : edge[2], graph);
    } catch (const InputError& error) {
      throw InputError(kit::item_key("edges", i), error.what());
    }
  }
  add_isolated_nodes(parameters, graph);
}

Value add_graph_file(const Value& parameters, Graph& graph) {
  const kit::DataFile file(parameters, "graph");
  Value probabilities = Value::map();
  if (file.is_table()) {
    for (const Value& row : file.rows()) {
      at_line(file, row.line(),
              [&] { add_edge(parameters, row[0].text(), row[1].text(), row[2], graph); });
    }
  } else {
    probabilities = add_drawing(parameters, file, graph);
  }
  if (graph.edges().empty()) {
    file.fail(0, "the graph has no edges");
  }
  add_isolated_nodes(parameters, graph);
  if (is_set(parameters, "perfect", true)) {
    at_line(file, 0, [&] { graph.any_perfect_matching(); });
  }
  return probabilities;
}

}  // namespace duelfield::games
