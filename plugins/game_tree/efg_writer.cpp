#include "efg.hpp"

namespace duelfield::games {
namespace {

void write_label(const Label& label, std::string& out) {
  out.append(" \"").append(label.escaped) += '"';
}

void write_description(const Tree& tree, const Node& node, std::string& out) {
  const InformationSet& set = tree.set_of(node);
  write_label(set.name, out);
  out += " {";
  for (std::size_t move = set.first; move < set.end; ++move) {
    write_label(tree.movers[node.mover].moves[move], out);
    if (node.mover == kChance) {
      out.append(" ").append(tree.probabilities[move].text);
    }
  }
  out += " }";
}

}  // namespace

std::string write_efg(const Tree& tree) {
  std::string out = "EFG 2 R";
  write_label(tree.title, out);
  out += " {";
  write_label(tree.movers[0].name, out);
  write_label(tree.movers[1].name, out);
  out += " }\n";
  // Sets and outcomes are indexed in the order in which they first appear.
  std::array<std::size_t, 3> next_set{};
  std::size_t next_outcome = 1;
  for (const Node& node : tree.nodes) {
    constexpr std::array<std::string_view, 4> kStarts = {"p \"\" 1 ", "p \"\" 2 ", "c \"\" ",
                                                         "t \"\""};
    out += kStarts[node.mover];
    if (node.mover != kNobody) {
      out += std::to_string(tree.set_of(node).number);
      if (node.set == next_set[node.mover]) {
        write_description(tree, node, out);
        ++next_set[node.mover];
      }
    }
    out.append(" ").append(std::to_string(node.outcome));
    if (node.outcome == next_outcome) {
      const auto& [first, second] = tree.outcomes[next_outcome++];
      out.append(" \"\" { ").append(first.text).append(" ").append(second.text).append(" }");
    }
    out += '\n';
  }
  return out;
}

}  // namespace duelfield::games
