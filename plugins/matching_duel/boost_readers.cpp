#include "boost_readers.hpp"

#include <algorithm>
#include <boost/graph/graphml.hpp>
#include <boost/graph/graphviz.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <map>
#include <set>
#include <sstream>

#include "dot_text.hpp"
#include "graph.hpp"

namespace duelfield::games {
namespace {

namespace dot = boost::detail::graph;
using boost::property_tree::ptree;

/// Boost needs up to a kilobyte for each element and attribute.
constexpr std::size_t kMaximumXmlItems = 1'500'000;
constexpr const char* kDirected = "the graph is directed, but a matching needs an undirected one";

void check_size(const kit::DataFile& file) {
  if (file.text().size() > kMaximumDrawingBytes) {
    file.fail(0, "the file is past the limit of " + std::to_string(kMaximumDrawingBytes >> 20) +
                     " MB for this format; a CSV edge list may be larger");
  }
}

/// Keeps `value` if the attribute is the wanted one, in any case.
void keep(std::string& kept, const char* wanted, const std::string& name,
          const std::string& value) {
  if (kit::lower_case(name) == wanted) {
    kept = value;
  }
}

class DotReceiver : public dot::mutate_graph {
 public:
  bool is_directed() const override { return false; }
  void do_add_vertex(const dot::node_t& node) override {
    index_[node] = drawing.nodes.size();
    drawing.nodes.push_back({node, ""});
  }
  void do_add_edge(const dot::edge_t& /*edge*/, const dot::node_t& source,
                   const dot::node_t& target) override {
    drawing.edges.push_back({index_.at(source), index_.at(target), ""});
  }
  void set_node_property(const dot::id_t& key, const dot::node_t& node,
                         const dot::id_t& value) override {
    keep(drawing.nodes[index_.at(node)].probability, "probability", key, value);
  }
  /// An edge's attributes arrive straight after the edge.
  void set_edge_property(const dot::id_t& key, const dot::edge_t& /*edge*/,
                         const dot::id_t& value) override {
    keep(drawing.edges.back().weight, "weight", key, value);
  }
  void set_graph_property(const dot::id_t& /*key*/, const dot::id_t& /*value*/) override {}
  void finish_building_graph() override {}

  Drawing drawing;

 private:
  std::map<std::string, std::size_t> index_;
};

Drawing parse_dot(const std::string& text) {
  DotReceiver receiver;
  dot::read_graphviz_new(text, &receiver);
  return std::move(receiver.drawing);
}

/// Boost names no line, so this finds the fewest lines that give the same complaint.
int line_of_complaint(const std::string& text, const std::string& complaint) {
  std::vector<std::size_t> ends;
  for (std::size_t at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1)) {
    ends.push_back(at + 1);
  }
  if (complaint.find("<eof>") != std::string::npos) {
    return static_cast<int>(ends.size());
  }
  const auto first = std::partition_point(ends.begin(), ends.end(), [&](std::size_t end) {
    try {
      parse_dot(text.substr(0, end));
    } catch (const boost::bad_graphviz_syntax& error) {
      return error.errmsg != complaint;
    }
    return true;
  });
  return static_cast<int>(first - ends.begin()) + 1;
}

class GraphmlReceiver : public boost::mutate_graph {
 public:
  bool is_directed() const override { return false; }
  boost::any do_add_vertex() override {
    drawing.nodes.emplace_back();
    return drawing.nodes.size() - 1;
  }
  std::pair<boost::any, bool> do_add_edge(boost::any source, boost::any target) override {
    drawing.edges.push_back({index(source), index(target), ""});
    return {drawing.edges.size() - 1, true};
  }
  void set_graph_property(const std::string& /*name*/, const std::string& /*value*/,
                          const std::string& /*type*/) override {}
  void set_vertex_property(const std::string& name, boost::any node, const std::string& value,
                           const std::string& /*type*/) override {
    keep(drawing.nodes[index(node)].probability, "probability", name, value);
  }
  void set_edge_property(const std::string& name, boost::any edge, const std::string& value,
                         const std::string& /*type*/) override {
    keep(drawing.edges[index(edge)].weight, "weight", name, value);
  }

  Drawing drawing;

 private:
  static std::size_t index(const boost::any& item) { return boost::any_cast<std::size_t>(item); }
};

/// The place of the last character of the markup that starts at `start`.
std::size_t end_of_markup(std::string_view text, std::size_t start) {
  for (const auto& [opening, closing] :
       {std::pair{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}}) {
    if (text.substr(start).starts_with(opening)) {
      return text.find(closing, start + std::string_view(opening).size());
    }
  }
  std::size_t at = text.find_first_of("\"'>", start);
  while (at != std::string_view::npos && text[at] != '>') {
    at = text.find(text[at], at + 1);
    at = at == std::string_view::npos ? at : text.find_first_of("\"'>", at + 1);
  }
  return at;
}

/// A pass that stores nothing, since Boost builds the whole document first.
void check_xml_limits(const kit::DataFile& file) {
  const std::string& text = file.text();
  const auto fail_at = [&](std::size_t place, const std::string& cause) {
    file.fail(1 + static_cast<int>(std::count(text.data(), &text[place], '\n')), cause);
  };
  std::size_t depth = 0;
  std::size_t nodes = 0;
  std::size_t items = 0;
  for (std::size_t start = text.find('<'); start != std::string::npos;) {
    const std::size_t end = end_of_markup(text, start);
    if (end == std::string::npos) {
      fail_at(start, "this tag is never closed");
    }
    const char kind = text[start + 1];
    if (kind == '/') {
      depth -= depth > 0 ? 1 : 0;
    } else if (kind != '!' && kind != '?' && text[end - 1] != '/' && ++depth > kMaximumNesting) {
      fail_at(start, "elements nest past the limit of " + std::to_string(kMaximumNesting));
    }
    const std::string_view markup = std::string_view(text).substr(start, end - start);
    if (markup.starts_with("<node") && kit::is_space(text[start + 5]) && ++nodes > kMaximumNodes) {
      fail_at(start, "the graph is past the limit of " + std::to_string(kMaximumNodes) + " nodes");
    }
    items += kind == '/' ? 0 : 1 + static_cast<std::size_t>(std::ranges::count(markup, '='));
    if (items > kMaximumXmlItems) {
      fail_at(start, "the file is past the limit of " + std::to_string(kMaximumXmlItems) +
                         " elements and attributes; a CSV edge list may be larger");
    }
    start = text.find('<', end);
  }
}

/// Boost's reader keeps node ids to itself, and passes over what it does not support. This lists
/// the ids in the order in which it adds the nodes, and refuses what it would lose.
std::vector<std::string> graphml_ids(const kit::DataFile& file) {
  std::istringstream stream(file.text());
  ptree document;
  boost::property_tree::read_xml(stream, document);
  const ptree& root = document.get_child("graphml");
  if (root.count("graph") != 1) {
    file.fail(0, "expected one <graph>, got " + std::to_string(root.count("graph")));
  }
  std::vector<std::string> ids;
  std::set<std::string> seen;
  const auto add = [&](const ptree& element, const std::string& attribute) {
    if (auto id = element.get<std::string>("<xmlattr>." + attribute); seen.insert(id).second) {
      ids.push_back(std::move(id));
    }
  };
  for (const auto& [tag, element] : root.get_child("graph")) {
    if (tag == "hyperedge" || tag == "graph" || element.count("graph") > 0) {
      file.fail(0, "hyperedges and nested graphs are not supported");
    }
    if (tag == "node") {
      add(element, "id");
    }
  }
  for (const auto& [tag, element] : root.get_child("graph")) {
    if (tag == "edge") {
      add(element, "source");
      add(element, "target");
    }
  }
  return ids;
}

}  // namespace

Drawing read_dot(const kit::DataFile& file) {
  check_size(file);
  const std::string text = plain_dot(file);
  try {
    return parse_dot(text);
  } catch (const boost::directed_graph_error&) {
    file.fail(0, kDirected);
  } catch (const boost::bad_graphviz_syntax& error) {
    file.fail(line_of_complaint(text, error.errmsg), "not valid DOT: " + error.errmsg);
  } catch (const std::runtime_error& error) {  // From Boost.Regex, on an enormous token.
    file.fail(0, std::string("not readable as DOT: ") + error.what());
  }
}

Drawing read_graphml(const kit::DataFile& file) {
  check_size(file);
  check_xml_limits(file);
  try {
    const std::vector<std::string> ids = graphml_ids(file);
    std::istringstream stream(file.text());
    GraphmlReceiver receiver;
    boost::read_graphml(stream, receiver, 0);
    for (std::size_t node = 0; node < ids.size(); ++node) {
      receiver.drawing.nodes.at(node).name = ids[node];
    }
    return std::move(receiver.drawing);
  } catch (const boost::directed_graph_error&) {
    file.fail(0, kDirected);
  } catch (const boost::property_tree::xml_parser_error& error) {
    file.fail(static_cast<int>(error.line()), "not valid XML: " + error.message());
  } catch (const boost::property_tree::ptree_error& error) {
    file.fail(
        0, std::string("not valid GraphML; an element or attribute is missing: ") + error.what());
  } catch (const boost::graph_exception& error) {
    file.fail(0, std::string("not valid GraphML: ") + error.what());
  }
}

}  // namespace duelfield::games
