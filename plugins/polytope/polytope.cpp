// The paper's polynomially representable games. Each player picks a point of a polytope given by
// linear constraints, and player 1 receives x' M y.
//
// An action's numbers are the point in its region's units, and are also its embedding. The oracle
// is a linear programme, and the relaxation is exact.
#include <algorithm>
#include <array>
#include <duelfield/kit/payoff_table.hpp>

#include "region.hpp"

namespace duelfield::games {
namespace {

Region read_region(const Value& parameters, const std::string& key, std::size_t variables) {
  if (variables > kMaximumVariables) {
    throw InputError("payoffs", "gives " + key + " " + std::to_string(variables) +
                                    " variables, past the limit of " +
                                    std::to_string(kMaximumVariables));
  }
  return Region(read_constraints(parameters, key, variables));
}

class Polytope : public Game,
                 public WithRelaxation,
                 public WithSymmetry,
                 public WithDirectPayoff,
                 public WithDisplay,
                 public WithQuantities {
 public:
  static Description describe() {
    return {
        .name = "polytope",
        .summary = "Any bilinear game over two sets of linear constraints, with no C++",
        .rules =
            "Player 1 picks a point x and player 2 a point y, each within their own linear "
            "constraints, and player 1 receives x' M y. Both sets must be non-empty and "
            "bounded.\n\n"
            "A player is a map with any of: names, one per variable; lower (0 by default) and "
            "upper (none by default), each a number, null for no bound, or a list of those; and "
            "constraints, a list such as [{coefficients: [1, 2], at_most: 3}]. A constraint has "
            "equals, or one or both of at_least and at_most. Its coefficients are a list, or a map "
            "from names.\n\n"
            "An action is a point: [0.5, 0, 1].",
        .parameters = {kit::payoff_table_parameter(
                           "payoffs",
                           "M: a row for each variable of player 1, and a column for each "
                           "of player 2.")
                           .required(),
                       Parameter::any("player1", "Player 1's names, lower, upper and constraints.")
                           .required(),
                       Parameter::any("player2", "Player 2's, likewise.").required()},
        .thread_safe = true};
  }

  explicit Polytope(const Value& parameters)
      : table_(kit::read_payoff_table(parameters, "payoffs")),
        regions_{read_region(parameters, "player1", table_.rows),
                 read_region(parameters, "player2", table_.columns)} {
    for (std::size_t row = 0; row < table_.rows; ++row) {
      for (std::size_t column = 0; column < table_.columns; ++column) {
        table_.entries[row * table_.columns + column] *=
            regions_[0].unit(row) * regions_[1].unit(column);
      }
    }
  }

  std::size_t dimension(int player) const override { return regions_[player].size(); }

  SparseVector embed(int /*player*/, const Action& point) const override {
    SparseVector embedding;
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (point[i] != 0) {
        embedding.push_back({i, point[i]});
      }
    }
    return embedding;
  }

  void build_payoff(MatrixBuilder& matrix) const override {
    const double highest = std::min(payoff_bound(0, 1), payoff_bound(1, 1));
    const double lowest = -std::min(payoff_bound(0, -1), payoff_bound(1, -1));
    // Bounds that differ only by rounding mean that all payoffs are equal.
    constexpr double kRounding = 1e-13;
    const bool constant = highest - lowest <= kRounding * std::abs(highest);
    matrix.range(constant ? highest : lowest, highest);
    matrix.dense(1, matrix.table(table_.rows, table_.columns, table_.entries));
  }

  Response best_response(int player, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    return regions_[player].maximise(objective);
  }

  Value write_action(int player, const Action& point) const override {
    return in_given_units(player, point);
  }

  Action read_action(int player, const Value& written) const override {
    const Region& region = regions_[player];
    kit::expect_list(written, region.size(), "numbers");
    Action point = written.numbers();
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] /= region.unit(i);
    }
    return region.admit(point);
  }

  void relax(int player, ConstraintBuilder& constraints) const override {
    regions_[player].describe_to(constraints);
  }

  bool is_symmetric() const override {
    return regions_[0].has_the_constraints_of(regions_[1]) && table_.is_antisymmetric(0);
  }

  double payoff(const Action& first, const Action& second) const override {
    double total = 0;
    for (std::size_t row = 0; row < table_.rows; ++row) {
      for (std::size_t column = 0; column < table_.columns; ++column) {
        total += first[row] * table_(row, column) * second[column];
      }
    }
    return total;
  }

  Value views(int player, const Mixture& strategy) const override {
    const std::vector<double> average = in_given_units(player, marginals(player, strategy));
    Value rows = Value::list();
    for (std::size_t i = 0; i < average.size(); ++i) {
      rows.push_back(Value::list({regions_[player].names()[i], average[i]}));
    }
    return Value::list({table_view("The average point", {"Variable", "Value"}, rows)});
  }

  Value column_names(int player) const override { return regions_[player].names(); }

  QuantityNames quantity_names(int player) const override {
    return {"Average of each variable", regions_[player].names()};
  }
  Quantity quantity(int player, std::size_t variable) const override {
    return {{{variable, regions_[player].unit(variable)}}};
  }

 private:
  std::vector<double> in_given_units(int player, std::vector<double> point) const {
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] *= regions_[player].unit(i);
    }
    return point;
  }

  /// A bound on the largest direction * payoff, which is NP-hard to find exactly. With l below all
  /// of one player's points, x' M y = (x - l)' M y + l' M y, and each entry of M y can be maximised
  /// on its own because x - l is non-negative. For matrix games the bound is exact.
  double payoff_bound(int player, double direction) const {
    const Region& own = regions_[player];
    const Region& other = regions_[1 - player];
    std::vector<std::vector<double>> lines(own.size() + 1, std::vector<double>(other.size()));
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (std::size_t j = 0; j < other.size(); ++j) {
        lines[i][j] = direction * (player == 0 ? table_(i, j) : table_(j, i));
        lines.back()[j] += own.corner()[i] * lines[i][j];
      }
    }
    std::vector<double> maxima = other.maxima(lines);
    double bound = maxima.back();
    maxima.pop_back();
    for (std::size_t i = 0; i < own.size(); ++i) {
      bound -= own.corner()[i] * maxima[i];
    }
    return bound + own.maxima({maxima}).front();
  }

  kit::PayoffTable table_;  ///< In the regions' units.
  std::array<Region, 2> regions_;
};

}  // namespace
}  // namespace duelfield::games

DUELFIELD_PLUGIN(duelfield::games::Polytope)
