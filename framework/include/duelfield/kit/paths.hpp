// The paths from one node to another in a directed graph without cycles.
//
// An action lists the indices of its arcs from the source on, and is written as their names, such
// as "a -> b". The embedding has one 0/1 coordinate per arc, in the order given.
#pragma once

#include <algorithm>
#include <cstddef>
#include <duelfield/kit/detail/item_names.hpp>
#include <duelfield/plugin.hpp>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

namespace duelfield::kit {

class Paths {
 public:
  static constexpr bool kRelaxationIsExact = true;

  struct Arc {
    std::string from;
    std::string to;
  };

  /// Arcs may be parallel, or lie on no path. Throws InputError if there is no path, or if a cycle
  /// can be reached from the source before the sink.
  Paths(const std::vector<Arc>& arcs, const std::string& source, const std::string& sink)
      : names_(names_of(arcs)) {
    std::unordered_map<std::string, std::size_t> index;
    const auto node = [&](const std::string& name) {
      const auto [entry, is_new] = index.emplace(name, nodes_.size());
      if (is_new) {
        nodes_.push_back(name);
      }
      return entry->second;
    };
    if (node(source) != kSource || node(sink) != kSink) {
      throw InputError("a path must end elsewhere than at its start, '" + source + "'");
    }
    for (const Arc& arc : arcs) {
      tail_.push_back(node(arc.from));
      head_.push_back(node(arc.to));
    }
    order_arcs();
    if (backwards_.empty()) {
      throw InputError("no path leads from '" + source + "' to '" + sink + "'");
    }
  }

  std::size_t dimension() const { return tail_.size(); }
  SparseVector embed(const Action& arcs) const { return detail::indicator(arcs); }

  template <class Number>
  Action best(const std::vector<Number>& objective) const {
    return longest<Number>([&](std::size_t arc) { return &objective[arc]; }).value();
  }

  std::optional<Action> best_within(const SparseVector& objective) const {
    std::vector<const double*> gains(dimension());
    for (const Coordinate& term : objective) {
      gains[term.index] = &term.value;
    }
    return longest<double>([&](std::size_t arc) { return gains[arc]; });
  }

  Value write(const Action& arcs) const { return names_.write(arcs); }

  /// Names or indices.
  Action read(const Value& written) const {
    if (!written.is_list()) {
      throw InputError("expected a list of arcs, got " + written.brief());
    }
    Action arcs;
    std::size_t node = kSource;
    for (const Value& entry : written) {
      const std::size_t arc = names_.read(entry);
      if (node == kSink || tail_[arc] != node) {
        throw InputError("the arc '" + names_[arc] + "' cannot follow, since the path " +
                         (node == kSink ? "has ended" : "is") + " at '" + nodes_[node] + "'");
      }
      arcs.push_back(static_cast<double>(arc));
      node = head_[arc];
    }
    if (node != kSink) {
      throw InputError("the path ends at '" + nodes_[node] + "' instead of '" + nodes_[kSink] +
                       "'");
    }
    return arcs;
  }

  /// A flow of one unit.
  void relax(ConstraintBuilder& constraints) const {
    for (std::size_t arc = 0; arc < dimension(); ++arc) {
      constraints.bounds(arc, 0, 0);
    }
    std::vector<SparseVector> outflow(nodes_.size());
    for (const std::size_t arc : backwards_) {
      constraints.bounds(arc, 0, kInfinity);
      outflow[tail_[arc]].push_back({arc, 1});
      outflow[head_[arc]].push_back({arc, -1});
    }
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (node != kSink && !outflow[node].empty()) {
        constraints.equal(outflow[node], node == kSource ? 1 : 0);
      }
    }
  }

  /// Depth first.
  std::vector<Action> enumerate(std::size_t limit) const {
    std::vector<std::vector<std::size_t>> leaving(nodes_.size());
    for (const std::size_t arc : backwards_) {
      leaving[tail_[arc]].push_back(arc);
    }
    std::vector<std::size_t> tried(nodes_.size());
    std::vector<Action> actions;
    Action arcs;
    for (std::size_t node = kSource; actions.size() < limit;) {
      if (tried[node] < leaving[node].size()) {
        const std::size_t arc = leaving[node][tried[node]++];
        arcs.push_back(static_cast<double>(arc));
        node = head_[arc];
        tried[node] = 0;
        if (node == kSink) {
          actions.push_back(arcs);
        }
      } else if (arcs.empty()) {
        break;
      } else {
        node = tail_[static_cast<std::size_t>(arcs.back())];
        arcs.pop_back();
      }
    }
    return actions;
  }

  std::string coordinate_name(std::size_t arc) const { return names_[arc]; }

 private:
  static constexpr std::size_t kSource = 0;
  static constexpr std::size_t kSink = 1;

  static std::vector<std::string> names_of(const std::vector<Arc>& arcs) {
    std::vector<std::string> names;
    for (const Arc& arc : arcs) {
      names.push_back(arc.from + " -> " + arc.to);
    }
    return names;
  }

  /// Searches depth first from the source. A node's arcs are listed once all their heads are done.
  void order_arcs() {
    enum class State { kNew, kOnPath, kDeadEnd, kLeadsToSink };
    std::vector<std::vector<std::size_t>> leaving(nodes_.size());
    for (std::size_t arc = 0; arc < dimension(); ++arc) {
      leaving[tail_[arc]].push_back(arc);
    }
    std::vector<State> state(nodes_.size(), State::kNew);
    std::vector<std::size_t> tried(nodes_.size());
    state[kSource] = State::kOnPath;
    state[kSink] = State::kLeadsToSink;
    for (std::vector<std::size_t> path{kSource}; !path.empty();) {
      const std::size_t node = path.back();
      if (tried[node] < leaving[node].size()) {
        const std::size_t arc = leaving[node][tried[node]++];
        if (state[head_[arc]] == State::kOnPath) {
          throw InputError("the arc '" + names_[arc] + "' closes a cycle");
        }
        if (state[head_[arc]] == State::kNew) {
          state[head_[arc]] = State::kOnPath;
          path.push_back(head_[arc]);
        }
        continue;
      }
      path.pop_back();
      state[node] = State::kDeadEnd;
      for (const std::size_t arc : leaving[node]) {
        if (state[head_[arc]] == State::kLeadsToSink) {
          state[node] = State::kLeadsToSink;
          backwards_.push_back(arc);
        }
      }
    }
  }

  /// Bellman's recursion from the sink. `gain_of(arc)` points to its gain, or is null to forbid it.
  template <class Number, class GainOf>
  std::optional<Action> longest(const GainOf& gain_of) const {
    const std::size_t none = dimension();
    std::vector<std::size_t> next(nodes_.size(), none);
    std::vector<Number> onward(nodes_.size(), Number(0));
    for (const std::size_t arc : backwards_) {
      const Number* gain = gain_of(arc);
      if (gain != nullptr && (head_[arc] == kSink || next[head_[arc]] != none)) {
        Number through = *gain + onward[head_[arc]];
        if (next[tail_[arc]] == none || through > onward[tail_[arc]]) {
          next[tail_[arc]] = arc;
          onward[tail_[arc]] = std::move(through);
        }
      }
    }
    if (next[kSource] == none) {
      return std::nullopt;
    }
    Action arcs;
    for (std::size_t node = kSource; node != kSink; node = head_[next[node]]) {
      arcs.push_back(static_cast<double>(next[node]));
    }
    return arcs;
  }

  detail::ItemNames names_;
  std::vector<std::string> nodes_;
  std::vector<std::size_t> tail_;
  std::vector<std::size_t> head_;
  /// The arcs that lie on some path, each after all that can follow it.
  std::vector<std::size_t> backwards_;
};

}  // namespace duelfield::kit
