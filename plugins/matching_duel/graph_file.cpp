#include "graph_file.hpp"

#include <algorithm>
#include <array>

#include "boost_readers.hpp"

namespace duelfield::games {
namespace {

void add_edge(const kit::DataFile& file, int line, Graph& graph, const std::string& u,
              const std::string& v, double weight) {
  try {
    graph.add_edge(u, v, weight);
  } catch (const InputError& error) {
    file.fail(line, error.what());
  }
}

/// The column whose header, in any case, is one of the lower-case `names`.
std::optional<std::size_t> find_column(const kit::DataFile& file,
                                       const std::vector<std::string>& names) {
  const Value& header = file.rows()[0];
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (std::ranges::count(names, kit::lower_case(header[column].text())) > 0) {
      if (found) {
        file.fail(header.line(), "both " + header[*found].brief() + " and " +
                                     header[column].brief() + " could be the column '" +
                                     names.front() + "'");
      }
      found = column;
    }
  }
  return found;
}

/// A first row is an edge, if perhaps a faulty one, when it has a number, ends in what is no word,
/// or shares a node with another row.
bool has_header(const kit::DataFile& file) {
  const Value& rows = file.rows();
  const Value& first = rows[0];
  if (std::ranges::any_of(first, &Value::is_number)) {
    return false;
  }
  if (first.size() != 3 || find_column(file, {"weight", "weights"})) {
    return true;
  }
  const auto shares_a_node = [&](const Value& row) {
    return row[0] == first[0] || row[1] == first[0] || row[0] == first[1] || row[1] == first[1];
  };
  return kit::is_word(first[2]) && std::none_of(rows.begin() + 1, rows.end(), shares_a_node);
}

/// The columns of both ends and of the weight. Three columns need no particular headers.
std::array<std::size_t, 3> edge_columns(const kit::DataFile& file) {
  const Value& header = file.rows()[0];
  if (header.size() == 3 && !has_header(file)) {
    return {0, 1, 2};
  }
  const auto u = find_column(file, {"source", "from", "u"});
  const auto v = find_column(file, {"target", "to", "v"});
  const auto weight = find_column(file, {"weight", "weights"});
  if (u && v && weight) {
    return {*u, *v, *weight};
  }
  if (header.size() != 3) {
    file.fail(header.line(),
              "an edge list needs the three columns source, target and weight, or headers of "
              "those names; this one has " +
                  std::to_string(header.size()));
  }
  const std::size_t weights = weight.value_or(2);
  return {weights == 0 ? 1U : 0U, weights == 2 ? 1U : 2U, weights};
}

void read_edge_list(const kit::DataFile& file, Graph& graph) {
  const Value& rows = file.rows();
  const auto [u, v, weight] = edge_columns(file);
  for (std::size_t i = has_header(file) ? 1 : 0; i < rows.size(); ++i) {
    const Value& row = rows[i];
    add_edge(file, row.line(), graph, row[u].text(), row[v].text(), file.number(row, weight));
  }
}

double attribute(const kit::DataFile& file, const std::string& text, const std::string& what) {
  const std::optional<double> number = kit::parse_rational(text);
  if (!number) {
    file.fail(0, what + (text.empty() ? " is missing" : " must be a number, not '" + text + "'"));
  }
  return *number;
}

Value add_drawing(const kit::DataFile& file, const Drawing& drawing, Graph& graph) {
  for (const auto& [first, second, weight] : drawing.edges) {
    const std::string& u = drawing.nodes[first].name;
    const std::string& v = drawing.nodes[second].name;
    add_edge(file, 0, graph, u, v,
             attribute(file, weight, "the weight of the edge '" + u + "' -- '" + v + "'"));
  }
  Value probabilities = Value::map();
  for (const auto& [name, probability] : drawing.nodes) {
    if (!graph.find_node(name)) {
      file.fail(0, "the graph has no perfect matching: '" + name + "' has no edge");
    }
    if (!probability.empty()) {
      const std::string what = "the probability of '" + name + "'";
      const double number = attribute(file, probability, what);
      if (number < 0) {
        file.fail(0, what + " must not be negative");
      }
      probabilities.append(name, number);
    }
  }
  return probabilities;
}

}  // namespace

Value read_graph_file(const kit::DataFile& file, Graph& graph) {
  const std::string extension = file.extension();
  Value probabilities = Value::map();
  if (file.is_table()) {
    read_edge_list(file, graph);
  } else if (extension == ".dot" || extension == ".gv") {
    probabilities = add_drawing(file, read_dot(file), graph);
  } else if (extension == ".graphml" || extension == ".xml") {
    probabilities = add_drawing(file, read_graphml(file), graph);
  } else {
    file.fail(0, "the name must end in .csv, .tsv, .txt, .dot, .gv, .graphml or .xml");
  }
  if (graph.edges().empty()) {
    file.fail(0, "the graph has no edges");
  }
  try {
    graph.any_perfect_matching();
  } catch (const InputError& error) {
    file.fail(0, error.what());
  }
  return probabilities;
}

}  // namespace duelfield::games
