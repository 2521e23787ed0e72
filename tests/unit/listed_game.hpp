// A game whose actions are listed as points, for testing the solver's parts on known polytopes.
#pragma once

#include <algorithm>
#include <duelfield/plugin.hpp>
#include <numeric>
#include <vector>

#include "solver/marginals/working_set.hpp"

namespace duelfield {

using Points = std::vector<std::vector<double>>;

/// Both players choose from `points`, and an action is a point. With `blind`, the oracle always
/// gives the first.
class ListedGame : public Game {
 public:
  static Description describe() { return {"listed", "A test", "", {}}; }
  explicit ListedGame(const Value& parameters) : is_blind_(parameters["blind"].boolean()) {
    for (const Value& point : parameters["points"]) {
      points_.push_back(point.numbers());
    }
    for (const Value& row : parameters["payoffs"]) {
      for (const double entry : row.numbers()) {
        payoffs_.push_back(entry);
      }
    }
  }

  std::size_t dimension(int /*player*/) const override { return points_[0].size(); }
  SparseVector embed(int /*player*/, const Action& point) const override {
    SparseVector embedding;
    for (const double value : point) {
      embedding.push_back({embedding.size(), value});
    }
    return embedding;
  }
  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.range(-10, 10);
    if (!payoffs_.empty()) {
      matrix.dense(1, matrix.table(dimension(0), dimension(1), payoffs_));
    }
  }
  Response best_response(int /*player*/, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    return {*std::ranges::max_element(points_, {}, [&](const std::vector<double>& point) {
      return is_blind_ ? 0 : std::inner_product(point.begin(), point.end(), objective.begin(), 0.0);
    })};
  }
  Action read_action(int /*player*/, const Value& written) const override {
    return written.numbers();
  }

 private:
  Points points_;
  std::vector<double> payoffs_;
  bool is_blind_;
};

inline Instance listed_game(const Points& points, const Points& payoffs = {}, bool blind = false) {
  return {plugin_of<ListedGame>(),
          Value::map({{"points", points}, {"payoffs", payoffs}, {"blind", blind}})};
}

/// The 0/1 points of this size that `keeps` accepts.
template <class Keeps>
Points cube_points(std::size_t size, const Keeps& keeps) {
  Points points;
  for (std::size_t bits = 0; bits < std::size_t{1} << size; ++bits) {
    std::vector<double> point(size);
    for (std::size_t i = 0; i < size; ++i) {
      point[i] = static_cast<double>(bits >> i & 1);
    }
    if (keeps(point)) {
      points.push_back(point);
    }
  }
  return points;
}

inline double sum_of(const std::vector<double>& point) {
  return std::accumulate(point.begin(), point.end(), 0.0);
}

inline Points unit_points(std::size_t size) {
  return cube_points(size, [](const auto& point) { return sum_of(point) == 1; });
}

inline WorkingSet whole_set(const Instance& game) {
  return {game, 0, CoordinateSet(game.dimension(0), 1)};
}

}  // namespace duelfield
