#include "solver/decomposition/peel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace duelfield {
namespace {

// An emptied position stays in the face until it is narrowed again. This score keeps actions off.
constexpr double kEmptyScore = -1e4;
// Scores are logarithms, and a choice within a tenth of the best is as good.
constexpr double kScoreAccuracy = 0.1;
constexpr std::size_t kStepsPerNarrowing = 8;  // As a divisor of the face's size.

/// The largest multiple of the vertex that fits into `left`.
double room_for(const Vertex& vertex, const std::vector<double>& left) {
  double room = kInfinity;
  for (const auto& [position, value] : vertex.embedding) {
    room = std::min(room, left[position] / value);
  }
  return room;
}

}  // namespace

std::vector<double> without_zeros(std::vector<double> vector) {
  std::erase(vector, 0.0);
  return vector;
}

void peel(const Face& face, Peeled& peeled, double enough, const std::function<void()>& poll) {
  const double negligible = 1e-4 * enough;
  const auto score = [](double left) { return left > 0 ? std::log(left) : kEmptyScore; };
  for (bool going = true; going;) {
    const Face narrow = face.narrowed(peeled.remainder);
    std::vector<double> left = without_zeros(peeled.remainder);
    std::vector<double> scores(left.size());
    std::transform(left.begin(), left.end(), scores.begin(), score);
    for (std::size_t step = 0; going && step <= left.size() / kStepsPerNarrowing; ++step) {
      poll();
      Face::Answer answer = narrow.maximise(scores, kScoreAccuracy);
      const double weight =
          answer.vertex ? std::min(room_for(*answer.vertex, left), peeled.mass) : 0;
      if (weight > 0) {
        for (const auto& [position, value] : answer.vertex->embedding) {
          const double rest = left[position] - weight * value;
          const bool emptied = std::abs(rest) <= negligible + 1e-15 * std::abs(left[position]);
          left[position] = emptied ? 0 : rest;
          scores[position] = score(left[position]);
        }
        peeled.mass -= weight;
        peeled.plays.push_back({weight, std::move(answer.vertex->action)});
      }
      going = weight > 0 && peeled.mass > enough;
    }
    auto next = left.begin();
    for (double& entry : peeled.remainder) {
      entry = entry != 0 ? *next++ : 0;
    }
  }
}

}  // namespace duelfield
