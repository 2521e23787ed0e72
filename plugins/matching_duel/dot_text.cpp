#include "dot_text.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "boost_readers.hpp"
#include "graph.hpp"

namespace duelfield::games {
namespace {

bool is_keyword(const std::string& word) {
  return word == "strict" || word == "graph" || word == "digraph" || word == "subgraph" ||
         word == "node" || word == "edge";
}

/// An upper bound on the edges that a stream of tokens makes: `A -- B` joins every node of A to
/// every node of B, and a named subgraph keeps the nodes that it had before.
class EdgeCounter {
 public:
  void add_node() { close_operand(1); }
  void add_link() { groups_.back().linked = groups_.back().last; }
  /// `name` is empty for an anonymous subgraph.
  void open(const std::string& name) { groups_.push_back({name, sizes_[name]}); }
  void close() {
    if (groups_.size() > 1) {
      const Group group = groups_.back();
      groups_.pop_back();
      sizes_[group.name] = group.name.empty() ? 0 : group.nodes;
      close_operand(group.nodes);
    }
  }

  std::size_t depth() const { return groups_.size() - 1; }
  double edges() const { return edges_; }

 private:
  struct Group {
    std::string name;
    double nodes = 0;
    double last = 0;    ///< The nodes of the latest operand.
    double linked = 0;  ///< The same, while it waits for the other side of its `--`.
  };

  void close_operand(double nodes) {
    Group& group = groups_.back();
    edges_ += group.linked * nodes;
    group.linked = 0;
    group.last = nodes;
    group.nodes += nodes;
  }

  std::vector<Group> groups_{1};
  std::map<std::string, double> sizes_;
  double edges_ = 0;
};

class DotRewriter {
 public:
  explicit DotRewriter(const kit::DataFile& file) : file_(file), rest_(file.text()) {}

  std::string run() {
    while (!rest_.empty()) {
      step();
      if (counter_.depth() > kMaximumNesting) {
        file_.fail(line_, "subgraphs nest past the limit of " + std::to_string(kMaximumNesting));
      }
      // The names include a few that are no nodes, so the exact count is left to the graph.
      if (names_.size() > 2 * kMaximumNodes) {
        file_.fail(line_,
                   "the graph is past the limit of " + std::to_string(kMaximumNodes) + " nodes");
      }
      if (counter_.edges() > kMaximumEdges) {
        file_.fail(line_,
                   "the graph is past the limit of " + std::to_string(kMaximumEdges) + " edges");
      }
    }
    return plain_.ends_with('\n') ? plain_ : plain_ + '\n';
  }

 private:
  void step() {
    if (kit::is_space(rest_[0])) {
      plain_ += take(1);
    } else if (rest_.starts_with("//") || rest_[0] == '#') {
      take(rest_.find('\n'));
    } else if (rest_.starts_with("/*")) {
      keep_lines_of(take(closed(rest_.find("*/", 2), "comment") + 2));
    } else if (rest_[0] == '"') {
      add_name(std::string(take(end_of_quotes() + 1)));
    } else if (rest_[0] == '<') {
      add_name(quoted(take(end_of_html() + 1)));
    } else if (const std::size_t length = word_length(); length > 0) {
      add_word(take(length));
    } else {
      add_symbol(take(rest_.starts_with("--") || rest_.starts_with("->") ? 2 : 1));
    }
  }

  void add_word(std::string_view word) {
    const std::string lower = kit::lower_case(std::string(word));
    if (!is_keyword(lower)) {
      return add_name(quoted(word));
    }
    end_subgraph_header();
    in_subgraph_header_ = lower == "subgraph";
    plain_ += lower + ' ';
  }

  void add_name(const std::string& name) {
    const bool is_operand = !std::exchange(awaits_value_, false);
    // In one case, so that an edge's `Weight` replaces a default `weight`.
    plain_ += (in_attributes_ && is_operand ? kit::lower_case(name) : name) + ' ';
    if (in_subgraph_header_ && subgraph_name_.empty()) {
      subgraph_name_ = name;
    } else if (!in_attributes_) {
      end_subgraph_header();
      counter_.add_node();
      if (is_operand) {
        names_.insert(name);
      }
    }
  }

  void add_symbol(std::string_view symbol) {
    awaits_value_ = symbol == "=" || symbol == ":" || symbol == "+";
    if (symbol == "{") {
      plain_ += counter_.depth() > 0 && !in_subgraph_header_ ? " subgraph " : "";
      counter_.open(std::exchange(subgraph_name_, ""));
    }
    end_subgraph_header();
    if (symbol == "}") {
      counter_.close();
    } else if (symbol == "--") {
      counter_.add_link();
    } else if (symbol == "[" || symbol == "]") {
      in_attributes_ = symbol == "[";
    }
    plain_ += in_attributes_ && symbol == ";" ? "," : symbol;
  }

  /// `subgraph NAME` without braces stands for the nodes that it already has.
  void end_subgraph_header() {
    if (!subgraph_name_.empty()) {
      counter_.open(std::exchange(subgraph_name_, ""));
      counter_.close();
    }
    in_subgraph_header_ = false;
  }

  /// A bare name or number. A sign belongs to it at its start and in an exponent.
  std::size_t word_length() const {
    const auto at = [&](std::size_t i) { return i < rest_.size() ? rest_[i] : ' '; };
    const auto is_numeral = [&](std::size_t i) {
      return at(i) == '.' || (at(i) >= '0' && at(i) <= '9');
    };
    const auto is_letter = [&](std::size_t i) {
      const auto code = static_cast<unsigned char>(at(i));
      return code >= 0x80 || code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
    };
    const auto is_sign = [&](std::size_t i) {
      const bool in_exponent = i > 1 && (at(i - 1) | 0x20) == 'e' && is_numeral(i - 2);
      return (at(i) == '-' || at(i) == '+') && is_numeral(i + 1) && (i == 0 || in_exponent);
    };
    std::size_t length = 0;
    while (is_letter(length) || is_numeral(length) || is_sign(length)) {
      ++length;
    }
    if (in_attributes_ && length > 0 && is_numeral(length - 1) && at(length) == ',' &&
        is_numeral(length + 1)) {
      file_.fail(line_, "a comma separates attributes in DOT; write numbers with a decimal point");
    }
    return length;
  }

  std::size_t end_of_quotes() const {
    std::size_t at = 1;
    while (at < rest_.size() && rest_[at] != '"') {
      at += rest_[at] == '\\' ? 2 : 1;
    }
    return closed(at, "quotation");
  }

  std::size_t end_of_html() const {
    std::size_t at = 0;
    for (std::size_t open = 1; open > 0 && ++at < rest_.size();) {
      open += rest_[at] == '<' ? 1 : 0;
      open -= rest_[at] == '>' ? 1 : 0;
    }
    return closed(at, "HTML label");
  }

  std::size_t closed(std::size_t end, const std::string& what) const {
    if (end >= rest_.size()) {
      file_.fail(line_, "this " + what + " is never closed");
    }
    return end;
  }

  static std::string quoted(std::string_view text) {
    std::string result = "\"";
    for (const char letter : text) {
      result += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    }
    return result + '"';
  }

  void keep_lines_of(std::string_view comment) {
    plain_ += ' ' + std::string(static_cast<std::size_t>(std::ranges::count(comment, '\n')), '\n');
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    return taken;
  }

  const kit::DataFile& file_;
  std::string_view rest_;
  int line_ = 1;
  std::string plain_;
  bool in_attributes_ = false;
  bool in_subgraph_header_ = false;
  bool awaits_value_ = false;  ///< The next name is an attribute's value, a port or a name's rest.
  std::string subgraph_name_;
  std::unordered_set<std::string> names_;
  EdgeCounter counter_;
};

}  // namespace

std::string plain_dot(const kit::DataFile& file) { return DotRewriter(file).run(); }

}  // namespace duelfield::games
