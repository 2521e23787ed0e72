// No method is best everywhere, and which is best shows only by trying. So this rents skis: it runs
// a cheap method until that has cost about as much as the next, surer one would. Costs are counted
// in multiplications from the sizes alone, never by the clock, so that a run can be repeated.
#include "solver/automatic.hpp"

#include <algorithm>
#include <cmath>

#include "solver/column_generation.hpp"
#include "solver/double_oracle.hpp"
#include "solver/marginal_solver.hpp"
#include "solver/stall_guard.hpp"

namespace duelfield {
namespace {

// Measured costs; only their orders of magnitude matter.
constexpr double kSaddleCostPerDenseEntry = 2e3;
constexpr double kSaddleCostPerVariable = 3e4;
constexpr double kProjectionCostPerCubedCoordinate = 1.5;
constexpr double kGenerationCostPerCubedSupport = 250;

double count_used(const CoordinateSet& used, std::size_t first, std::size_t count) {
  const auto begin = used.begin() + static_cast<std::ptrdiff_t>(first);
  return static_cast<double>(std::count_if(begin, begin + static_cast<std::ptrdiff_t>(count),
                                           [](auto flag) { return flag != 0; }));
}

/// What the payoff's dense blocks add to one saddle point.
double dense_cost(const PayoffMatrix& matrix, const MarginalSolver& solver) {
  double entries = 0;
  for (const PayoffMatrix::Dense& block : matrix.dense) {
    const auto [rows, columns] = matrix.tables[block.table].size;
    entries += count_used(solver.working_set(0), block.first[0], rows) *
               count_used(solver.working_set(1), block.first[1], columns);
  }
  return kSaddleCostPerDenseEntry * entries;
}

double cut_round_cost(const MarginalSolver& solver) {
  double cost = 0;
  for (const int player : {0, 1}) {
    const CoordinateSet& used = solver.working_set(player);
    const double size = count_used(used, 0, used.size());
    cost += kProjectionCostPerCubedCoordinate * size * size * size + kSaddleCostPerVariable * size;
  }
  return cost;
}

double exact_cost(const MarginalSolver& solver) {
  return kSaddleCostPerVariable * solver.formulation_size();
}

/// Cuts until the exact formulation would have been cheaper, or the gap falls too slowly.
void cut_while_worthwhile(Search& search, MarginalSolver& solver) {
  double spent = 0;
  std::optional<StallGuard> guard;
  solver.relax_and_cut([&] {
    const double round = cut_round_cost(solver);
    const double exact = exact_cost(solver);
    if (!guard) {
      guard.emplace(static_cast<std::size_t>(std::clamp(exact / round / 4, 2.0, 8.0)), 0.3);
    }
    spent += round;
    return guard->stalled(search.gap()) || spent + round >= exact;
  });
}

void generate_columns(Search& search, double budget) {
  if (!search.solved() && budget > 0) {
    search.begin(Method::kColumnGeneration);
    column_generation(search, budget);
  }
}

void solve_for_marginals(Search& search) {
  MarginalSolver solver(search);
  // Dense payoffs make every saddle point costly, yet their equilibria often use few actions.
  generate_columns(search, dense_cost(search.game().matrix(), solver));
  if (!search.solved() && search.game().offers(DF_RELAXATION)) {
    cut_while_worthwhile(search, solver);
  }
  if (search.solved() || !search.game().offers(DF_FORMULATION)) {
    return;
  }
  const double exact = exact_cost(solver);
  const auto support = static_cast<double>(solver.last_support());
  if (exact < kInfinity && kGenerationCostPerCubedSupport * std::pow(support, 3) < exact) {
    generate_columns(search, exact);
  }
  if (!search.solved()) {
    solver.solve_exactly();
  }
}

}  // namespace

void automatic(Search& search) {
  if (search.game().offers(DF_RELAXATION) || search.game().offers(DF_FORMULATION)) {
    solve_for_marginals(search);
  }
  generate_columns(search, kInfinity);
  if (!search.solved()) {
    search.begin(Method::kDoubleOracle);
    double_oracle(search);
  }
}

}  // namespace duelfield
