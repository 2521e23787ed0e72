#include "solver/learning/prober.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace duelfield {
namespace {

// Against a direction whose largest entry is 1, all preferences together weigh this little.
constexpr double kPreferenceWeight = 1e-5;
// An approximate oracle is asked for this share of the largest preference.
constexpr double kAccuracy = 0.01;
// What a probe pays for each entry that it changes, against 1 for each new coordinate that it
// meets.
constexpr double kNearnessOverNovelty = 1.0 / 32;

}  // namespace

Prober::Prober(Search& search, int player, WorkingSet& set)
    : search_(search),
      player_(player),
      set_(set),
      face_(set.face(search.game(), player)),
      objective_(set.size()),
      is_avoided_(set.size()),
      accuracy_(kPreferenceWeight) {}

void Prober::prefer(std::vector<double> preferences) {
  const auto entries = static_cast<double>(search_.best(player_).front().action.size());
  double largest = 0;
  for (const double preference : preferences) {
    largest = std::max(largest, std::abs(preference));
  }
  const double weight = kPreferenceWeight / std::max(entries, 1.0);
  for (double& preference : preferences) {
    preference = largest > 0 ? weight * (preference / largest) : 0;
  }
  objective_ = std::move(preferences);
  is_avoided_.assign(objective_.size(), false);
  accuracy_ = kAccuracy * weight;
}

// An action with one new coordinate breaks that one's equation and few others. With several, the
// equations would fill in, unless the coordinates happened to come in a good order.
void Prober::prefer_near(const SparseVector& point, std::span<const std::size_t> unmet) {
  std::vector<double> preferences(set_.size(), -kNearnessOverNovelty);
  for (const auto& [coordinate, value] : point) {
    preferences[rank(coordinate)] = std::copysign(kNearnessOverNovelty, value);
  }
  for (const std::size_t coordinate : unmet) {
    preferences[rank(coordinate)] = -1;
  }
  prefer(std::move(preferences));
  for (const std::size_t coordinate : unmet) {
    is_avoided_[rank(coordinate)] = true;
  }
}

SparseVector Prober::express(const Action& action) {
  const SparseVector embedding = search_.game().embed(player_, action);
  const bool was_identity = set_.frame().is_identity();
  if (set_.frame().observe(embedding) && was_identity) {
    face_ = set_.face(search_.game(), player_);
  }
  SparseVector point = set_.frame().express(embedding);
  for (const Coordinate& term : point) {
    is_binary_ &= term.value == 1;
    is_signed_ |= term.value < 0;
  }
  return point;
}

std::optional<SparseVector> Prober::maximise(const SparseVector& direction, double sign) {
  double largest = 0;
  for (const Coordinate& term : direction) {
    largest = std::max(largest, std::abs(term.value));
  }
  SparseVector preferences;
  for (const auto& [coordinate, value] : direction) {
    const std::size_t at = rank(coordinate);
    preferences.push_back({at, objective_[at]});
    objective_[at] += sign * value / largest;
  }
  std::optional<SparseVector> point;
  // An action escapes the working set by a coordinate of unexpected sign, which mends the frame.
  while (!point) {
    search_.poll();
    ++calls_;
    const Face::Answer answer = face_.maximise(objective_, accuracy_);
    if (answer.vertex) {
      point = express(answer.vertex->action);
    } else if (!answer.escaped ||
               !set_.frame().observe(search_.game().embed(player_, *answer.escaped))) {
      break;
    } else {
      face_ = set_.face(search_.game(), player_);
    }
  }
  for (const auto& [at, preference] : preferences) {
    objective_[at] = preference;
  }
  for (const Coordinate& term : point.value_or(SparseVector())) {
    if (const std::size_t at = rank(term.index); is_avoided_[at]) {
      is_avoided_[at] = false;
      objective_[at] *= kNearnessOverNovelty;
    }
  }
  return point;
}

double Prober::extreme(std::size_t coordinate, double sign) {
  search_.poll();
  ++calls_;
  std::vector<double> objective(search_.game().dimension(player_));
  objective[coordinate] = sign / set_.frame().unit(coordinate);
  const Response response = search_.game().best_response(player_, objective, kPreferenceWeight);
  return inner_product(express(response.action), {{coordinate, sign}}) + response.error;
}

}  // namespace duelfield
