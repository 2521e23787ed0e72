#include "solver/decomposition/cover.hpp"

#include <algorithm>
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

/// Opens the closed positions where the target has mass, fullest first, as long as no action then
/// fits. Each that opens deepens the cut by that mass.
void open_needless(const Face& face, std::span<const double> target, std::vector<double>& open,
                   const std::function<void()>& poll) {
  std::vector<std::size_t> closed = support(target);
  std::erase_if(closed, [&](std::size_t position) { return open[position] != 0; });
  std::stable_sort(closed.begin(), closed.end(),
                   [&](std::size_t a, std::size_t b) { return target[a] > target[b]; });
  for (const std::size_t position : closed) {
    poll();
    open[position] = 1;
    open[position] = holds_an_action(face, open) ? 0 : 1;
  }
}

}  // namespace

std::optional<Cut> cover_cut(const Face& face, std::span<const double> target, const Peeled& peeled,
                             const std::function<void()>& poll) {
  std::vector<double> open = peeled.remainder;
  if (peeled.mass < kLeastBreach || holds_an_action(face, open)) {
    return std::nullopt;
  }
  open_needless(face, target, open, poll);
  std::vector<double> normal(open.size());
  std::transform(open.begin(), open.end(), normal.begin(),
                 [](double left) { return left == 0 ? -1 : 0; });
  // The oracle sets the bound, so the cut is true whatever the guesses above.
  const double bound = face.maximise(normal, kCountAccuracy).bound;
  if (!std::isfinite(bound) ||
      kernels::dot(normal.size(), normal.data(), target.data()) < bound + kLeastBreach) {
    return std::nullopt;
  }
  return Cut{face.scatter(normal), bound};
}

}  // namespace duelfield
