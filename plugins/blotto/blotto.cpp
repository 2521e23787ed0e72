// Colonel Blotto. Each player splits all their troops over the fields, and player 1 receives the
// sum over fields of weight * u(own troops, the other's troops).
//
// The embedding has one 0/1 coordinate per field and number of troops, so the payoff matrix has one
// block per field.
#include <algorithm>
#include <duelfield/kit/detail/allocation_flow.hpp>
#include <duelfield/kit/detail/best_allocation.hpp>
#include <duelfield/plugin.hpp>
#include <numeric>

#include "equal_fields.hpp"
#include "rules.hpp"

namespace duelfield::blotto {

class Blotto final : public Game,
                     public WithRelaxation,
                     public WithWorkingSet,
                     public WithRestrictedOracle,
                     public WithFormulation,
                     public WithSymmetry,
                     public WithOrbits,
                     public WithEnumerator,
                     public WithDirectPayoff,
                     public WithDisplay {
 public:
  static Description describe() { return describe_rules(); }
  explicit Blotto(const Value& parameters)
      : rules_(read_rules(parameters)), groups_(equal_fields(rules_)) {}

  std::size_t dimension(int player) const override { return coordinate(player, fields(), 0); }

  SparseVector embed(int player, const Action& action) const override {
    SparseVector result(fields());
    for (std::size_t field = 0; field < fields(); ++field) {
      result[field].index = coordinate(player, field, static_cast<int>(action[field]));
    }
    return result;
  }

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

  Response best_response(int player, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    kit::allocation::Menu menu;
    menu.reserve(objective.size());
    for (std::size_t field = 0; field < fields(); ++field) {
      const auto [least, most] = allowed(player, field);
      for (int troops = least; troops <= most; ++troops) {
        menu.add(troops, objective[coordinate(player, field, troops)]);
      }
      menu.end_field();
    }
    return {best_of(player, menu).value()};
  }

  std::optional<Action> best_within(int player, const SparseVector& objective) const override {
    kit::allocation::Menu menu;
    menu.reserve(objective.size());
    auto next = objective.begin();
    for (std::size_t field = 0; field < fields(); ++field) {
      const auto [least, most] = allowed(player, field);
      const std::size_t first = coordinate(player, field, 0);
      for (; next != objective.end() && next->index < first + levels(player); ++next) {
        if (const auto troops = static_cast<int>(next->index - first);
            troops >= least && troops <= most) {
          menu.add(troops, next->value);
        }
      }
      menu.end_field();
    }
    return best_of(player, menu);
  }

  Action read_action(int player, const Value& written) const override {
    if (!written.is_list() || written.size() != fields()) {
      throw InputError("expected troops for each of " + std::to_string(fields()) + " fields, got " +
                       written.brief());
    }
    for (std::size_t field = 0; field < fields(); ++field) {
      if (!written[field].is_integer() || written[field].number() < 0) {
        throw InputError(rules_.fields[field].name + ": expected a whole number of troops, got " +
                         written[field].brief());
      }
    }
    Action action = written.numbers();
    if (const double total = std::accumulate(action.begin(), action.end(), 0.0);
        total != rules_.troops[player]) {
      throw InputError("the troops total " + number_text(total) + " instead of " +
                       std::to_string(rules_.troops[player]));
    }
    for (std::size_t field = 0; field < fields(); ++field) {
      const auto [least, most] = allowed(player, field);
      if (action[field] < least || action[field] > most) {
        throw InputError(rules_.fields[field].name + ": the limits allow " + std::to_string(least) +
                         " to " + std::to_string(most) + " troops, not " +
                         number_text(action[field]));
      }
    }
    return action;
  }

  /// Each field's marginal is a distribution, and the budget holds in expectation.
  void relax(int player, ConstraintBuilder& constraints) const override {
    SparseVector spent;
    for (std::size_t field = 0; field < fields(); ++field) {
      const auto [least, most] = allowed(player, field);
      SparseVector mass;
      for (int troops = 0; troops <= rules_.troops[player]; ++troops) {
        const std::size_t index = coordinate(player, field, troops);
        if (troops < least || troops > most) {
          constraints.bounds(index, 0, 0);
        } else {
          mass.push_back({index, 1});
          spent.push_back({index, static_cast<double>(troops)});
        }
      }
      constraints.equal(mass, 1);
    }
    constraints.equal(spent, rules_.troops[player]);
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

  double formulation_size(int player, const std::vector<bool>& used) const override {
    return flow_tree(player, used).variable_count();
  }

  void formulate(int player, const std::vector<bool>& used,
                 ConstraintBuilder& constraints) const override {
    for (std::size_t index = 0; index < used.size(); ++index) {
      const auto [least, most] = allowed(player, index / levels(player));
      const auto troops = static_cast<int>(index % levels(player));
      if (!used[index] || troops < least || troops > most) {
        constraints.bounds(index, 0, 0);
      }
    }
    flow_tree(player, used).formulate(constraints);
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

  /// In lexicographic order: each step moves one troop to the last field that can take it.
  std::vector<Action> enumerate(int player, std::size_t limit) const override {
    Action action(fields());
    const auto fill_from = [&](std::size_t first, double spare) {
      for (std::size_t field = fields(); field-- > first;) {
        const auto [least, most] = allowed(player, field);
        action[field] = std::min<double>(most, least + spare);
        spare -= action[field] - least;
      }
    };
    double spare = rules_.troops[player];
    for (std::size_t field = 0; field < fields(); ++field) {
      spare -= allowed(player, field).least;
    }
    fill_from(0, spare);
    std::vector<Action> actions;
    while (actions.size() < limit) {
      actions.push_back(action);
      std::size_t field = fields();
      for (spare = 0;
           field-- > 0 && (spare == 0 || action[field] == allowed(player, field).most);) {
        spare += action[field] - allowed(player, field).least;
      }
      if (field >= fields()) {
        break;
      }
      ++action[field];
      fill_from(field + 1, spare - 1);
    }
    return actions;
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

 private:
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

  std::optional<Action> best_of(int player, const kit::allocation::Menu& menu) const {
    const auto best = kit::allocation::best_allocation(menu, rules_.troops[player]);
    return best ? std::optional(Action(best->amounts.begin(), best->amounts.end())) : std::nullopt;
  }

  kit::allocation::FlowTree flow_tree(int player, const std::vector<bool>& used) const {
    std::vector<std::vector<kit::allocation::Choice>> choices(fields());
    for (std::size_t field = 0; field < fields(); ++field) {
      const auto [least, most] = allowed(player, field);
      for (int troops = least; troops <= most; ++troops) {
        if (const std::size_t index = coordinate(player, field, troops); used[index]) {
          choices[field].push_back({troops, index});
        }
      }
    }
    return {std::move(choices), shares(), rules_.troops[player]};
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
