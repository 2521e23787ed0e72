// No method is best everywhere, and which is best shows only by trying. So this rents skis: it cuts
// until that has cost a share of what the exact formulation would. Column generation, which wins
// where equilibria use few actions, runs in between on a share of what the others cost.
#include "solver/automatic.hpp"

#include <algorithm>
#include <cmath>

#include "solver/column_generation.hpp"
#include "solver/cost.hpp"
#include "solver/double_oracle.hpp"
#include "solver/marginal_solver.hpp"
#include "solver/stall_guard.hpp"

namespace duelfield {
namespace {

// Column generation's budget, as a share of what the saddle points cost. It gets the larger share
// only while the saddle points use so few coordinates that it could finish.
constexpr double kHopefulShare = 0.5;
constexpr double kLeastShare = 0.05;
// Most games this small are over before a saddle point would be laid out.
constexpr std::size_t kTinyDimension = 400;
constexpr double kTinyBudget = 6e5;
// A smaller budget buys nothing that a saddle point would not.
constexpr double kLeastBudget = 3e6;
constexpr double kGenerationCostPerCubedSupport = 400;
// Cutting may cost this share of the exact formulation. It ends sooner if a few cuts in a row leave
// more than kWorthwhileFall of the gap, since cuts either settle a game quickly or crawl.
constexpr double kCuttingShare = 0.5;
constexpr double kWorthwhileFall = 0.3;
constexpr double kMostIdleCuts = 12;
// Measured on formulations of 1e4 to 2e6 variables: the factor takes about this times size^1.5
// multiplications, and has about this many entries for each variable.
constexpr double kFactorWork = 20;
constexpr double kEntriesPerVariable = 25;

double count_used(const CoordinateSet& used, std::size_t first, std::size_t count) {
  const auto begin = used.begin() + static_cast<std::ptrdiff_t>(first);
  return static_cast<double>(std::count_if(begin, begin + static_cast<std::ptrdiff_t>(count),
                                           [](auto flag) { return flag != 0; }));
}

class Automatic {
 public:
  explicit Automatic(Search& search) : search_(search), generation_(search) {}

  void run() {
    const Instance& game = search_.game();
    // The search's two starting replies are double oracle's first round, and may be all it takes.
    search_.begin(Method::kDoubleOracle);
    if (game.dimension(0) + game.dimension(1) <= kTinyDimension) {
      generation_.run(kTinyBudget);
    }
    if (!search_.solved() && (game.offers(DF_RELAXATION) || game.offers(DF_FORMULATION))) {
      solve_for_marginals();
    }
    generation_.run(kInfinity);
    if (!search_.solved()) {
      search_.begin(Method::kDoubleOracle);
      double_oracle(search_);
    }
  }

 private:
  void solve_for_marginals() {
    marginals_.emplace(search_, [this](double cost) { generate_before(cost); });
    const double dense = dense_cost();
    deserves_a_try_ = dense > 0;
    generate_before(dense);
    if (!search_.solved() && search_.game().offers(DF_RELAXATION)) {
      cut_while_worthwhile();
    }
    if (const double exact = search_.solved() ? kInfinity : exact_cost(); exact < kInfinity) {
      deserves_a_try_ = true;
      generate_before(exact);
      if (!search_.solved()) {
        marginals_->solve_exactly();
      }
    }
  }

  /// Gives column generation its share, before `cost` more is spent on marginals.
  void generate_before(double cost) {
    const double total = marginals_->spent() + cost;
    const auto support = static_cast<double>(marginals_->last_support());
    const bool hopeful =
        kGenerationCostPerCubedSupport * std::pow(support, 3) < total && deserves_a_try_;
    const double budget = (hopeful ? kHopefulShare : kLeastShare) * total;
    if (budget > std::max(kLeastBudget, 1.5 * generation_.spent())) {
      generation_.run(budget);
    }
  }

  /// Cuts until the exact formulation would have been cheaper, or the gap falls too slowly.
  void cut_while_worthwhile() {
    double rounds = 0;
    std::optional<StallGuard> guard;
    marginals_->relax_and_cut([&] {
      const double spent = marginals_->spent();
      const double round = spent / ++rounds;
      const double exact = exact_cost();
      deserves_a_try_ |= exact == kInfinity;
      if (!guard) {
        guard.emplace(static_cast<std::size_t>(std::clamp(exact / round / 8, 2.0, kMostIdleCuts)),
                      kWorthwhileFall);
      }
      return guard->stalled(search_.gap()) || spent + round >= kCuttingShare * exact;
    });
  }

  /// What the payoff's dense blocks add to one saddle point.
  double dense_cost() const {
    const PayoffMatrix& matrix = search_.game().matrix();
    double entries = 0;
    for (const PayoffMatrix::Dense& block : matrix.dense) {
      const auto [rows, columns] = matrix.tables[block.table].size;
      entries += count_used(marginals_->working_set(0), block.first[0], rows) *
                 count_used(marginals_->working_set(1), block.first[1], columns);
    }
    return cost::kSaddleSteps * cost::kPerEntry * entries;
  }

  /// A guess from the size alone, since even laying a large formulation out takes long.
  double exact_cost() const {
    const double size = marginals_->formulation_size();
    return cost::kSaddleSteps * size *
           (cost::kPerEntry * kEntriesPerVariable + cost::kBlocked * kFactorWork * std::sqrt(size));
  }

  Search& search_;
  ColumnGeneration generation_;
  std::optional<MarginalSolver> marginals_;
  /// The relaxation is costly for its dense payoffs, or has proved too weak.
  bool deserves_a_try_ = false;
};

}  // namespace

void automatic(Search& search) { Automatic(search).run(); }

}  // namespace duelfield
