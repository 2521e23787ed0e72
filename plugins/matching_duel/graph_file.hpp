#pragma once

#include <duelfield/value.hpp>

#include "common/data_file.hpp"
#include "matching_duel/graph.hpp"

namespace duelfield::games {

/// Adds the edges of a CSV edge list, a DOT file or a GraphML file to `graph`, and returns the map
/// of those nodes that have a `probability` attribute. Throws InputError, naming the file.
Value read_graph_file(const DataFile& file, Graph& graph);

}  // namespace duelfield::games
