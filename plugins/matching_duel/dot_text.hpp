#pragma once

#include <duelfield/kit/data_file.hpp>
#include <string>

namespace duelfield::games {

/// The same DOT graph, line for line, in the subset that Boost reads correctly. Boost rejects bare
/// names with accents, bare subgraphs and semicolons between attributes, and takes `weight=1e-3`
/// for a weight of 1. So every name is quoted, and comments go. Throws InputError if subgraphs nest
/// too deep, or if edges between subgraphs would multiply past the limit.
std::string plain_dot(const kit::DataFile& file);

}  // namespace duelfield::games
