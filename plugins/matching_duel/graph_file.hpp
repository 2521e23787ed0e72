#pragma once

#include <duelfield/kit/data_file.hpp>
#include <duelfield/value.hpp>

#include "graph.hpp"

namespace duelfield::games {

/// Adds the edges of a CSV edge list, a DOT file or a GraphML file to `graph`, and returns the map
/// of those nodes that have a `probability` attribute. Throws InputError, naming the file.
Value read_graph_file(const kit::DataFile& file, Graph& graph);

}  // namespace duelfield::games
