// A seeker (player 0) and a hider (player 1) each walk along a row of cells, at most one cell a
// step. Each time they share a cell, the seeker scores that cell's visibility.
#include <algorithm>
#include <duelfield/plugin.hpp>

using namespace duelfield;

// An action lists the cell at each step. There are up to 3^steps of them, but the payoff needs only
// "where at which step", so the embedding has just steps * cells coordinates.
class Pursuit : public Game, public WithDirectPayoff {
 public:
  // These declarations drive validation, defaults and `duelfield describe`.
  static Description describe() {
    return {
        "@NAME@",
        "A seeker and a hider walk along a row of cells",
        "Each step, both players stay or move one cell. Whenever they share a cell, the seeker "
        "(player 1) scores its visibility. An action lists the cell after each step.",
        {Parameter::number("visibility", "Per cell.").list(1).at_least(0).by_default("[2, 1, 3]"),
         Parameter::integer("start", "Per player.").list(2, 2).at_least(0).by_default("[0, 2]"),
         Parameter::integer("steps", "Of each walk.").at_least(1).at_most(1000).by_default("5")}};
  }

  explicit Pursuit(const Value& parameters)
      : visibility_(parameters["visibility"].numbers()),
        start_(parameters["start"].numbers()),
        cells_(visibility_.size()),
        steps_(parameters["steps"].integer()) {
    if (std::max(start_[0], start_[1]) >= cells_) {
      throw InputError("start", "the last cell is " + std::to_string(cells_ - 1));
    }
  }

  std::size_t dimension(int /*player*/) const override { return at(steps_, 0); }

  SparseVector embed(int /*player*/, const Action& walk) const override {
    SparseVector embedding;
    for (int step = 0; step < steps_; ++step) {
      embedding.push_back({at(step, walk[step]), 1});
    }
    return embedding;
  }

  // Player 0 receives embed(seeker)' M embed(hider). Here M is diagonal.
  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.range(0, steps_ * *std::max_element(visibility_.begin(), visibility_.end()));
    for (std::size_t i = 0; i < dimension(0); ++i) {
      matrix.entry(i, i, visibility_[i % cells_]);
    }
  }

  // The oracle maximises objective . embed(walk), for an objective of any signs.
  Response best_response(int player, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    std::vector<double> worth = objective;  // Becomes the most to gain from there to the end.
    const auto best_move = [&](int step, int from) {
      const auto row = worth.begin() + at(step, 0);
      return std::max_element(row + std::max(from - 1, 0), row + std::min(from + 2, cells_)) - row;
    };
    for (int step = steps_ - 1; step > 0; --step) {
      for (int cell = 0; cell < cells_; ++cell) {
        worth[at(step - 1, cell)] += worth[at(step, best_move(step, cell))];
      }
    }
    Action walk;
    for (int step = 0; step < steps_; ++step) {
      walk.push_back(best_move(step, step == 0 ? start_[player] : walk.back()));
    }
    return {walk};
  }

  // Only this function sees actions from users' files, so it refuses all but the legal ones.
  Action read_action(int player, const Value& written) const override {
    const Action walk = written.numbers();
    bool legal = static_cast<int>(walk.size()) == steps_;
    for (int step = 0; legal && step < steps_; ++step) {
      const double from = step == 0 ? start_[player] : walk[step - 1];
      legal = std::abs(written[step].index(cells_) - from) <= 1;
    }
    return legal ? walk : throw InputError("expected a cell for each step, each next to the last");
  }

  // Optional: the payoff straight from the rules, against which check-plugin tests the matrix.
  double payoff(const Action& seeker, const Action& hider) const override {
    double score = 0;
    for (int step = 0; step < steps_; ++step) {
      score += seeker[step] == hider[step] ? visibility_[seeker[step]] : 0;
    }
    return score;
  }

 private:
  std::size_t at(std::size_t step, int cell) const { return step * cells_ + cell; }

  std::vector<double> visibility_, start_;
  int cells_, steps_;
};

DUELFIELD_PLUGIN(Pursuit)
