#include "kernels.hpp"

#include <duelfield/solver.hpp>
#include <random>

#include "cases.hpp"
#include "solver/certificate.hpp"
#include "solver/decomposition/decompose.hpp"
#include "solver/marginals/subgame.hpp"
#include "solver/saddle/saddle_problem.hpp"
#include "worker.hpp"

namespace duelfield::bench {
namespace {

using MakeGame = std::function<Value()>;
using Routine = void (*)(benchmark::State&, const Instance&);

/// Enough that the marginals are spread out, as they are near an equilibrium.
constexpr int kActionsInMixture = 16;
// What a solve asks for at the default tolerance.
constexpr double kSaddleAccuracy = 1e-10;
constexpr double kProjectionDistance = 1e-9;

std::vector<double> random_numbers(std::mt19937& random, std::size_t count) {
  std::vector<double> numbers(count);
  for (double& number : numbers) {
    number = static_cast<double>(1 + random() % 1000) / 1000;
  }
  return numbers;
}

/// Of an even mixture of the best actions for some random objectives.
std::vector<double> random_marginals(const Instance& game, int player) {
  std::mt19937 random(1);
  Mixture strategy;
  for (int i = 0; i < kActionsInMixture; ++i) {
    const std::vector<double> objective = random_numbers(random, game.dimension(player));
    strategy.push_back({1.0 / kActionsInMixture, game.best_response(player, objective, 1).action});
  }
  return game.marginals(player, strategy);
}

void oracle(benchmark::State& state, const Instance& game) {
  const std::vector<double> gains = game.matrix().gains(0, random_marginals(game, 1));
  const double accuracy = certificate_accuracy(game, Options().tolerance);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(game.best_response(0, gains, accuracy));
  }
}

void payoff_operator(benchmark::State& state, const Instance& game) {
  const std::vector<double> marginals = random_marginals(game, 1);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(game.matrix().gains(0, marginals));
  }
}

/// The relaxed game on the coordinates that a solve starts from.
/// The first round of a solve.
struct Relaxed {
  explicit Relaxed(const Instance& game) {
    Search search(game, {});
    sets = guess_working_sets(search);
    payoffs = restricted_payoffs(game.matrix(), sets);
    for (const int player : {0, 1}) {
      polyhedra[player] = game.relaxation(player, sets[player].flags()).value();
    }
  }

  SaddlePoint saddle_point() const {
    SaddleProblem problem(payoffs, polyhedra, [] {});
    problem.run(kSaddleAccuracy);
    return problem.point();
  }

  WorkingSets sets;
  PayoffMatrix payoffs;
  std::array<Polyhedron, 2> polyhedra;
};

void relaxed_lp(benchmark::State& state, const Instance& game) {
  const Relaxed relaxed(game);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(relaxed.saddle_point());
  }
}

/// Of the relaxed game's marginals on the true polytope.
void projection(benchmark::State& state, const Instance& game) {
  const Relaxed relaxed(game);
  const Aim aim{relaxed.saddle_point().marginals[0], kProjectionDistance};
  while (state.KeepRunning()) {
    Decomposition decomposition(game, 0, relaxed.sets[0], aim, [] {});
    decomposition.peel();
    if (decomposition.state() == Decomposition::State::kOpen) {
      decomposition.project();
    }
    benchmark::DoNotOptimize(decomposition.strategy());
  }
}

Value ratio_blotto() {
  Value game = graded_blotto(10, 100, 80);
  game.set("payoff", "ratio");
  return game;
}

Value small_general_lotto() {
  return Value::map({{"type", "general_lotto"}, {"means", Value::list({1000, 800})}});
}

Value random_table(std::size_t rows, std::size_t columns) {
  std::mt19937 random(2);
  Value table = Value::list();
  while (table.size() < rows) {
    table.push_back(random_numbers(random, columns));
  }
  return table;
}

Value matrix() { return Value::map({{"type", "matrix"}, {"payoffs", random_table(300, 300)}}); }

Value polytope() {
  constexpr std::size_t kVariables = 50;
  Value constraints = Value::list();
  for (const Value& row : random_table(kVariables / 2, kVariables)) {
    constraints.push_back(Value::map({{"coefficients", row}, {"at_most", 1}}));
  }
  const Value region = Value::map({{"constraints", constraints}});
  return Value::map({{"type", "polytope"},
                     {"payoffs", random_table(kVariables, kVariables)},
                     {"player1", region},
                     {"player2", region}});
}

Value small_security() {
  const Value table = random_table(2, 50);
  return Value::map(
      {{"type", "security"}, {"values", table[0]}, {"costs", table[1]}, {"budget", 10}});
}

Kernel kernel(const std::string& name, Routine routine, const MakeGame& game) {
  return {"kernel/" + name, [=](benchmark::State& state) { routine(state, instance_of(game())); }};
}

}  // namespace

std::vector<Kernel> kernels() {
  const MakeGame graded = [] { return graded_blotto(10, 100, 80); };
  const MakeGame states = [] { return states_blotto(1000, 800); };
  const MakeGame ranking = [] { return zipf_duel("ranking_duel", 100); };
  return {
      kernel("oracle_blotto_10_100", oracle, graded),
      kernel("oracle_blotto_51_1000", oracle, states),
      kernel("oracle_colonel_lotto_10_100", oracle, [] { return colonel_lotto(10, 100, 80); }),
      kernel("oracle_general_lotto_1000", oracle, small_general_lotto),
      kernel("oracle_ranking_100", oracle, ranking),
      kernel("oracle_search_tree_100", oracle, [] { return zipf_duel("bst_duel", 100); }),
      kernel("oracle_matching_100", oracle, [] { return zipf_matching(100); }),
      kernel("oracle_matrix_300", oracle, matrix),
      kernel("oracle_polytope_50", oracle, polytope),
      kernel("oracle_security_50", oracle, small_security),
      kernel("payoff_comparison_blotto_51_1000", payoff_operator, states),
      kernel("payoff_comparison_ranking_100", payoff_operator, ranking),
      kernel("payoff_dense_blotto_10_100", payoff_operator, ratio_blotto),
      kernel("projection_blotto_10_100", projection, graded),
      kernel("projection_ranking_30", projection, [] { return zipf_duel("ranking_duel", 30); }),
      kernel("lp_blotto_10_100", relaxed_lp, graded),
      kernel("lp_blotto_51_1000", relaxed_lp, states),
  };
}

}  // namespace duelfield::bench
