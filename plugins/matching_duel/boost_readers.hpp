// Boost.Graph's readers of DOT and GraphML, behind checks that keep them within bounds.
#pragma once

#include <cstddef>
#include <duelfield/kit/data_file.hpp>
#include <string>
#include <vector>

namespace duelfield::games {

/// The readers need some forty times a file's size in memory.
inline constexpr std::size_t kMaximumDrawingBytes = std::size_t{32} << 20;
/// Of subgraphs or XML elements. Both readers recurse.
inline constexpr std::size_t kMaximumNesting = 100;

/// A graph as its file states it. Attributes are still texts, and empty where they are missing.
struct Drawing {
  struct Node {
    std::string name;
    std::string probability;
  };
  struct Link {
    std::size_t u = 0;
    std::size_t v = 0;
    std::string weight;
  };
  std::vector<Node> nodes;
  std::vector<Link> edges;
};

Drawing read_dot(const kit::DataFile& file);
Drawing read_graphml(const kit::DataFile& file);

}  // namespace duelfield::games
