#include "solver/decomposition/cover.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "numeric/kernels.hpp"

namespace duelfield {
namespace {

// A smaller breach moves the next saddle point too little to be worth a round.
constexpr double kLeastBreach = 0.01;
// The objectives here count positions, so an approximate oracle need only tell 0 from 1.
constexpr double kCountAccuracy = 0.1;

bool holds_an_action(const Face& face, std::span<const double> open) {
  const Face part = face.narrowed(open);
  return part.maximise(std::vector<double>(part.size()), kCountAccuracy).vertex.has_value();
}

/// Opens these positions in turn, as long as no action then fits. Each deepens the cut.
void open_needless(const Face& face, const std::vector<std::size_t>& closed,
                   std::vector<double>& open, const std::function<void()>& poll) {
  for (const std::size_t position : closed) {
    poll();
    open[position] = 1;
    open[position] = holds_an_action(face, open) ? 0 : 1;
  }
}

}  // namespace

std::optional<Cut> cover_cut(const Face& face, std::span<const double> target, Peeled& peeled,
                             const std::function<void()>& poll) {
  std::vector<double> open = peeled.remainder;
  if (peeled.mass < kLeastBreach || holds_an_action(face, open)) {
    return std::nullopt;
  }
  // The fullest go first, for the breach. The empty ones would let the next saddle point slip by.
  std::array<std::vector<std::size_t>, 2> closed;
  for (std::size_t position = 0; position < open.size(); ++position) {
    if (open[position] == 0) {
      closed[target[position] != 0 ? 0 : 1].push_back(position);
    }
  }
  std::ranges::stable_sort(closed[0], std::greater(), [&](std::size_t i) { return target[i]; });
  std::vector<double> normal(open.size());
  double bound = 0;
  for (const std::vector<std::size_t>& positions : closed) {
    open_needless(face, positions, open, poll);
    peeled.cost += face.oracle_cost() * static_cast<double>(positions.size());
    std::ranges::transform(open, normal.begin(), [](double left) { return left == 0 ? -1 : 0; });
    // The oracle sets the bound, so the cut is true whatever the guesses above.
    bound = face.maximise(normal, kCountAccuracy).bound;
    if (!std::isfinite(bound) ||
        kernels::dot(normal.size(), normal.data(), target.data()) < bound + kLeastBreach) {
      return std::nullopt;
    }
  }
  return Cut{face.scatter(normal), bound};
}

}  // namespace duelfield
