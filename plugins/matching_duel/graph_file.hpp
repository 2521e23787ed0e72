// From the game's parameters to its graph.
#pragma once

#include <duelfield/value.hpp>

#include "graph.hpp"

namespace duelfield::games {

/// Adds the `edges`, and then the `isolated` nodes. Throws InputError.
void add_listed_graph(const Value& parameters, Graph& graph);

/// Adds the edge list, DOT file or GraphML file under `graph`, and returns the map of those nodes
/// that have a `probability` attribute. Throws InputError, naming the file.
Value add_graph_file(const Value& parameters, Graph& graph);

/// Whether a switch is on.
inline bool is_set(const Value& parameters, const char* key, bool otherwise = false) {
  return parameters.contains(key) ? parameters[key].boolean() : otherwise;
}

}  // namespace duelfield::games
