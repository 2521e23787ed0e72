#pragma once

#include <cstddef>
#include <vector>

namespace duelfield::games {

struct Edge {
  std::size_t u = 0;
  std::size_t v = 0;
  double weight = 0;
};

/// Edge indices, in ascending order.
using Matching = std::vector<std::size_t>;

struct BestMatching {
  Matching matching;
  double error =
      0;  ///< The gains are rounded. No matching gains more than this beyond the one found.
};

/// The perfect matching of the greatest total gain, with one finite gain per edge; the edges'
/// weights play no part. `known` is any perfect matching.
BestMatching best_perfect_matching(const std::vector<Edge>& edges, const std::vector<double>& gains,
                                   const Matching& known);

/// Among all matchings. The edges' gains are followed by one for each node, which it earns if it
/// stays single.
BestMatching best_matching(const std::vector<Edge>& edges, const std::vector<double>& gains);

}  // namespace duelfield::games
