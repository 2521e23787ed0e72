// Colonel Blotto. Each player splits all their troops over the fields, and player 1 receives the
// sum over fields of weight * u(own troops, the other's troops).
//
// The embedding has one 0/1 coordinate per field and number of troops, so the payoff matrix has one
// block per field.
#include <algorithm>
#include <duelfield/kit/allocations.hpp>
#include <duelfield/kit/game_of.hpp>
#include <duelfield/plugin.hpp>
#include <numeric>

#include "equal_fields.hpp"
#include "rules.hpp"

namespace duelfield::blotto {

kit::Allocations army(const Rules& rules, int player) {
  std::vector<kit::Allocations::Field> fields;
  for (const Field& field : rules.fields) {
    const auto [least, most] = field.allowed[player];
    fields.push_back({field.name, least, most, field.weight});
  }
  return {rules.troops[player], fields, kit::Allocations::Spend::kAll, "troops"};
}

class Blotto final : public kit::GameOf<kit::Allocations>,
                     public WithWorkingSet,
                     public WithSymmetry,
                     public WithOrbits,
                     public WithDirectPayoff,
                     public WithDisplay,
                     public WithQuantities {
 public:
  static Description describe() { return describe_rules(); }
  explicit Blotto(const Value& parameters) : Blotto(read_rules(parameters)) {}

  void build_payoff(MatrixBuilder& matrix) const override {
    if (rules_.payoff == Payoff::kTables) {
      return build_tables(matrix);
    }
    const std::size_t ratios = rules_.payoff == Payoff::kRatio ? store_ratios(matrix) : 0;
    for (std::size_t field = 0; field < fields(); ++field) {
      const double weight = rules_.fields[field].weight;
      const std::size_t row = coordinate(0, field, 0);
      const std::size_t column = coordinate(1, field, 0);
      if (rules_.payoff == Payoff::kRatio) {
        matrix.dense(weight, ratios, row, column);
      } else {
        matrix.comparison(weight, Scores::ascending(row, levels(0)),
                          Scores::ascending(column, levels(1)));
      }
    }
    matrix.range(-total_weight(), total_weight());
  }

  /// In the continuous game, a field gets at most twice its share of the larger budget. A player
  /// may give up a dominant field, and then it is the share of the others that counts.
  std::vector<bool> likely_coordinates(int player) const override {
    constexpr double kReach = 2.3;
    constexpr double kDominatedShare = 0.55;
    std::vector<bool> likely(dimension(player));
    if (rules_.payoff == Payoff::kTables) {
      return likely;
    }
    std::vector<double> share = shares();
    if (const double rest = 1 - std::ranges::max(share); rest > 0 && rest < kDominatedShare) {
      std::ranges::for_each(share, [&](double& own) { own = std::min(own / rest, 1.0); });
    }
    const int budget = std::max(rules_.troops[0], rules_.troops[1]);
    for (std::size_t field = 0; field < fields(); ++field) {
      const int floor = std::max(allowed(0, field).least, allowed(1, field).least);
      const auto reach = static_cast<int>(kReach * budget * share[field]) + floor + 2;
      for (int troops = 0; troops <= std::min(reach, rules_.troops[player]); ++troops) {
        likely[coordinate(player, field, troops)] = true;
      }
    }
    return likely;
  }

  bool is_symmetric() const override {
    return rules_.payoff != Payoff::kTables && rules_.troops[0] == rules_.troops[1] &&
           std::all_of(rules_.fields.begin(), rules_.fields.end(),
                       [](const Field& field) { return field.allowed[0] == field.allowed[1]; });
  }

  std::vector<std::size_t> orbits(int player) const override {
    std::vector<std::size_t> least(dimension(player));
    for (const FieldGroup& group : groups_) {
      for (const std::size_t field : group) {
        std::iota(&least[coordinate(player, field, 0)],
                  &least[coordinate(player, field, 0)] + levels(player),
                  coordinate(player, group.front(), 0));
      }
    }
    return least;
  }

  Mixture spread(int /*player*/, const Action& action) const override {
    return rotations(groups_, action);
  }

  double payoff(const Action& first, const Action& second) const override {
    double sum = 0;
    for (std::size_t i = 0; i < fields(); ++i) {
      const Field& field = rules_.fields[i];
      sum += field.weight *
             rules_.outcome(field, static_cast<int>(first[i]), static_cast<int>(second[i]));
    }
    return sum;
  }

  Value views(int player, const Mixture& strategy) const override {
    double most = 0;
    for (const WeightedAction& play : strategy) {
      most = std::max(most, *std::max_element(play.action.begin(), play.action.end()));
    }
    std::vector<int> amounts(static_cast<std::size_t>(most) + 1);
    std::iota(amounts.begin(), amounts.end(), 0);
    std::vector<std::vector<double>> chances(fields(), std::vector<double>(amounts.size()));
    Value rows = Value::list();
    for (std::size_t field = 0; field < fields(); ++field) {
      double expected = 0;
      for (const auto& [probability, action] : strategy) {
        chances[field][static_cast<std::size_t>(action[field])] += probability;
        expected += probability * action[field];
      }
      rows.push_back(
          Value::list({rules_.fields[field].name, rules_.fields[field].weight, expected}));
    }
    return Value::list(
        {table_view("Expected troops per field", {"Field", "Weight", "Expected troops"}, rows),
         heatmap_view("Troops on each field", {"Troops", amounts}, {"Field", column_names(player)},
                      chances)});
  }

  Value column_names(int /*player*/) const override {
    Value names = Value::list();
    for (const Field& field : rules_.fields) {
      names.push_back(field.name);
    }
    return names;
  }

  QuantityNames quantity_names(int player) const override {
    return {"Expected troops", column_names(player).texts()};
  }
  Quantity quantity(int player, std::size_t field) const override {
    Quantity expected;
    for (int troops = 1; troops < static_cast<int>(levels(player)); ++troops) {
      expected.terms.push_back({coordinate(player, field, troops), static_cast<double>(troops)});
    }
    return expected;
  }

 private:
  explicit Blotto(Rules rules)
      : GameOf(army(rules, 0), army(rules, 1)),
        rules_(std::move(rules)),
        groups_(equal_fields(rules_)) {}

  std::size_t fields() const { return rules_.fields.size(); }
  std::size_t levels(int player) const {
    return static_cast<std::size_t>(rules_.troops[player]) + 1;
  }
  std::size_t coordinate(int player, std::size_t field, int troops) const {
    return field * levels(player) + troops;
  }
  Allowed allowed(int player, std::size_t field) const {
    return rules_.fields[field].allowed[player];
  }

  double total_weight() const {
    return std::accumulate(rules_.fields.begin(), rules_.fields.end(), 0.0,
                           [](double sum, const Field& field) { return sum + field.weight; });
  }

  std::vector<double> shares() const {
    const double total = total_weight();
    std::vector<double> result;
    for (const Field& field : rules_.fields) {
      result.push_back(total > 0 ? field.weight / total : 1.0 / static_cast<double>(fields()));
    }
    return result;
  }

  std::size_t store_ratios(MatrixBuilder& matrix) const {
    std::vector<double> entries;
    entries.reserve(levels(0) * levels(1));
    for (int first = 0; first <= rules_.troops[0]; ++first) {
      for (int second = 0; second <= rules_.troops[1]; ++second) {
        entries.push_back(rules_.outcome(rules_.fields.front(), first, second));
      }
    }
    return matrix.table(levels(0), levels(1), entries);
  }

  /// Each table is centred, so that a common offset costs no precision.
  void build_tables(MatrixBuilder& matrix) const {
    double middle = 0;
    double radius = 0;
    for (std::size_t i = 0; i < fields(); ++i) {
      const Field& field = rules_.fields[i];
      const auto [lowest, highest] = std::minmax_element(field.table.begin(), field.table.end());
      const double centre = (*lowest + *highest) / 2;
      middle += field.weight * centre;
      radius += field.weight * (*highest - *lowest) / 2;
      std::vector<double> centred = field.table;
      for (double& entry : centred) {
        entry -= centre;
      }
      matrix.dense(field.weight, matrix.table(levels(0), levels(1), centred), coordinate(0, i, 0),
                   coordinate(1, i, 0));
    }
    matrix.constant(middle);
    matrix.range(middle - radius, middle + radius);
  }

  Rules rules_;
  std::vector<FieldGroup> groups_;
};

}  // namespace duelfield::blotto

DUELFIELD_PLUGIN(duelfield::blotto::Blotto)
