// A game with every finite extension, and with the one mistake that its `fault` parameter names.
// Each player picks some of the numbers below `numbers`; every pick scores against every lower one.
#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <duelfield/exact.hpp>
#include <duelfield/plugin.hpp>
#include <numeric>
#include <thread>

using namespace duelfield;

class Faulty : public Game,
               public WithRelaxation,
               public WithWorkingSet,
               public WithRestrictedOracle,
               public WithRepair,
               public WithFormulation,
               public WithSymmetry,
               public WithOrbits,
               public WithEnumerator,
               public WithDirectPayoff,
               public WithExact,
               public WithDisplay,
               public WithCoordinateNames,
               public WithStatistics,
               public WithNamedActions {
 public:
  static Description describe() {
    return {"faulty",
            "A test of check-plugin",
            "",
            {Parameter::text("fault", "The mistake.").by_default("\"none\""),
             Parameter::integer("numbers", "How many there are.").at_least(5).by_default("7"),
             Parameter::integer("picks", "Of each player.").list(2, 2).by_default("[3, 2]")},
            "1.0",
            true};
  }

  static Value resolve(const Value& parameters) {
    Value resolved = parameters;
    if (parameters["fault"].text() == "resolve_drifts") {
      resolved.set("numbers", parameters["numbers"].number() + 1);
    }
    return resolved;
  }

  explicit Faulty(const Value& parameters)
      : fault_(parameters["fault"].text()),
        numbers_(parameters["numbers"].integer()),
        picks_(parameters["picks"].numbers()) {
    if (has("create_throws")) {
      throw std::logic_error("out of order");
    }
  }

  std::size_t dimension(int /*player*/) const override { return numbers_; }

  SparseVector embed(int /*player*/, const Action& action) const override {
    SparseVector embedding;
    for (const double pick : action) {
      embedding.push_back({static_cast<std::size_t>(pick) + has("embeds_out_of_range"), 1});
    }
    return embedding;
  }

  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.range(-picks_[0] * picks_[1], picks_[0] * picks_[1] - has("range_too_narrow"));
    matrix.comparison(1, Scores::ascending(0, numbers_), Scores::ascending(0, numbers_));
    if (has("matrix_disagrees") || has("matrix_not_skew")) {
      matrix.entry(1, 3, 0.5);
    }
  }

  Response best_response(int player, const std::vector<double>& objective,
                         double accuracy) const override {
    misbehave();
    std::vector<double> worth = objective;
    for (double& entry : worth) {
      entry = has("ignores_signs") ? std::abs(entry) : entry;
      entry = has("absolute_epsilon") && std::abs(entry) < 1e-9 ? 0 : entry;
    }
    if (has("overlooks_a_number")) {
      worth[0] = -kInfinity;
    }
    Action order(numbers_);
    std::iota(order.begin(), order.end(), 0);
    if (has("breaks_ties_by_turns") && ++calls_ % 2 == 0) {
      std::reverse(order.begin(), order.end());
    }
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return worth[a] > worth[b]; });

    std::size_t count = picks(player);
    const double loss = worth[order[count - 1]] - worth[order[count]];
    const bool coarse = (has("approximate") || has("understates_error")) && loss <= accuracy;
    if (coarse || has("takes_second_best")) {
      std::swap(order[count - 1], order[count]);
    }
    count += has("takes_all_that_tie") && loss == 0;
    count *= !has("empty_on_zero") || worth[order.front()] != 0 || worth[order.back()] != 0;
    order.resize(count);
    std::sort(order.begin(), order.end());
    if (has("gives_nan")) {
      order[0] = std::nan("");
    }
    return {through_scratch(order), coarse ? loss / (has("understates_error") ? 2 : 1) : 0};
  }

  void build_exact_payoff(const Value& /*parameters*/, ExactMatrixBuilder& matrix) const override {
    matrix.comparison(1, Scores::ascending(0, numbers_), Scores::ascending(0, numbers_));
    if (has("exact_matrix_disagrees") || has("matrix_not_skew")) {
      matrix.entry(1, 3, Rational(0.5));
    }
    if (has("exact_matrix_overflows")) {
      matrix.entry(numbers_, 0, 1);
    }
  }

  Action exact_response(int player, const std::vector<Rational>& objective) const override {
    Action order(numbers_);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
      return has("exact_oracle_rounds")
                 ? static_cast<double>(objective[a]) > static_cast<double>(objective[b])
                 : objective[a] > objective[b];
    });
    order.resize(picks(player));
    std::sort(order.begin(), order.end());
    return order;
  }

  Value write_action(int /*player*/, const Action& action) const override {
    Action written = action;
    for (double& pick : written) {
      pick = has("writes_mirrored") ? static_cast<double>(numbers_) - 1 - pick : pick;
    }
    return written;
  }

  Action read_action(int player, const Value& written) const override {
    if (has("reads_anything") && written.is_text()) {
      return lowest(player);
    }
    Action action = written.numbers();
    if (has("reading_throws") && action.empty()) {
      throw std::out_of_range("no first pick");
    }
    for (double& pick : action) {
      pick = Value(has("rounds_fractions") ? std::floor(pick) : pick).index(numbers_);
    }
    std::sort(action.begin(), action.end());
    const bool repeats = std::adjacent_find(action.begin(), action.end()) != action.end();
    if (action.size() != picks(player) || (repeats && !has("reads_repeats"))) {
      throw InputError("expected " + number_text(picks_[player]) + " different numbers");
    }
    return action;
  }

  void relax(int player, ConstraintBuilder& constraints) const override {
    if (has("relaxation_unbounded")) {
      return constraints.at_least(sum_of_all(), picks_[player]);
    }
    constraints.equal(sum_of_all(), picks_[player]);
    if (has("relaxation_cuts")) {
      constraints.at_most({{0, 1}, {4, 1}}, 1);
    }
    if (has("relaxation_cuts_by_extras")) {
      constraints.equal({{0, 1}, {4, 1}, {constraints.variables(1), 1}}, 1);
    }
  }

  std::vector<bool> likely_coordinates(int /*player*/) const override {
    return std::vector<bool>(numbers_ - has("guess_too_short"), true);
  }

  std::optional<Action> best_within(int player, const SparseVector& objective) const override {
    if (objective.size() < picks(player) + has("restricted_gives_up")) {
      return std::nullopt;
    }
    std::vector<double> gains(numbers_, has("restricted_strays") ? 0 : -1e6);
    for (const auto& [index, value] : objective) {
      gains[index] = has("restricted_is_beaten") ? 0 : value;
    }
    return best_response(player, gains, 0).action;
  }

  std::optional<Action> repair(int /*player*/, const Action& last,
                               const double* /*scores*/) const override {
    return has("repair_changes_nothing") ? std::optional(last) : std::nullopt;
  }

  double formulation_size(int /*player*/, const std::vector<bool>& /*used*/) const override {
    return static_cast<double>(numbers_);
  }

  void formulate(int player, const std::vector<bool>& used,
                 ConstraintBuilder& constraints) const override {
    constraints.equal(sum_of_all(), picks_[player]);
    for (std::size_t i = 0; i < numbers_; ++i) {
      double most = used[i] || has("formulation_ignores_used") ? 1 : 0;
      most *= has("formulation_too_loose") ? 1.5 : has("formulation_cuts") && i == 2 ? 0.5 : 1;
      constraints.equal({{i, 1}, {constraints.variables(1), 1}}, most);
    }
  }

  bool is_symmetric() const override { return picks_[0] == picks_[1] || has("claims_symmetry"); }

  std::vector<std::size_t> orbits(int /*player*/) const override {
    std::vector<std::size_t> least(numbers_);
    std::iota(least.begin(), least.end(), 0);
    least[1] = has("joins_unequal_coordinates") ? 0 : 1;
    return least;
  }

  Mixture spread(int player, const Action& action) const override {
    return {{0.5, action}, {0.5, has("spreads_elsewhere") ? lowest(player) : action}};
  }

  std::vector<Action> enumerate(int player, std::size_t limit) const override {
    std::vector<char> picked(numbers_);
    std::fill_n(picked.begin(), picks(player), 1);
    std::vector<Action> actions(has("lists_twice"), lowest(player));
    do {
      Action& action = actions.emplace_back();
      for (std::size_t i = 0; i < numbers_; ++i) {
        action.insert(action.end(), picked[i], static_cast<double>(i));
      }
    } while (actions.size() < limit && std::prev_permutation(picked.begin(), picked.end()));
    actions.resize(actions.size() - has("lists_too_few"));
    return actions;
  }

  double payoff(const Action& first, const Action& second) const override {
    double sum = 0;
    for (const double x : first) {
      for (const double y : second) {
        sum += (x > y) - (x < y) + (has("matrix_not_skew") && x == 1 && y == 3 ? 0.5 : 0);
      }
    }
    return sum;
  }

  Value views(int player, const Mixture& strategy) const override {
    const std::vector<double> labels(numbers_ - has("view_lacks_a_label"));
    return Value::list({distribution_view("Picks", {"Number", labels}, marginals(player, strategy)),
                        Value::map({{"kind", "from_the_future"}, {"title", "Skipped"}})});
  }

  Value column_names(int player) const override {
    return std::vector<std::string>(picks(player) + has("extra_column"), "pick");
  }

  std::string coordinate_name(int /*player*/, std::size_t number) const override {
    if (has("names_too_few") && number == dimension(0) - 1) {
      throw std::out_of_range("no such name");
    }
    return std::to_string(number);
  }

  Value statistics(int /*player*/, const Mixture& first, const Mixture& /*second*/) const override {
    return Value::map({{"Actions", has("figure_is_a_text") ? Value("many") : Value(first.size())}});
  }

  Value named_actions(int player) const override {
    return Value::map({{"lowest", has("names_illegal_action") ? Action() : lowest(player)}});
  }

 private:
  bool has(const char* fault) const { return fault_ == fault; }
  std::size_t picks(int player) const { return static_cast<std::size_t>(picks_[player]); }

  Action lowest(int player) const {
    Action action(picks(player));
    std::iota(action.begin(), action.end(), 0);
    return action;
  }

  SparseVector sum_of_all() const {
    SparseVector terms;
    for (std::size_t i = 0; i < numbers_; ++i) {
      terms.push_back({i, 1});
    }
    return terms;
  }

  void misbehave() const {
    if (has("throws")) {
      throw std::runtime_error("the oracle is out of order");
    }
    if (has("crashes")) {
      std::signal(SIGSEGV, SIG_DFL);  // A sanitizer would turn it into an exit.
      std::raise(SIGSEGV);
    }
    if (has("exits")) {
      std::_Exit(0);
    }
    while (has("hangs")) {
      std::this_thread::sleep_for(std::chrono::seconds(1));
    }
    if (has("prints")) {
      std::puts("thinking");
    }
  }

  /// Passes the first pick through a variable that threads share, slowly enough for them to meet.
  Action through_scratch(Action action) const {
    static double of_all_games = 0;
    if (has("static_scratch") || has("member_scratch")) {
      double& scratch = has("static_scratch") ? of_all_games : scratch_;
      scratch = action[0];
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      action[0] = scratch;
    }
    return action;
  }

  std::string fault_;
  std::size_t numbers_;
  std::vector<double> picks_;
  mutable int calls_ = 0;
  mutable double scratch_ = 0;
};

DUELFIELD_PLUGIN(Faulty)
