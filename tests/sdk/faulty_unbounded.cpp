// A game on all whole numbers, with the one mistake that its `fault` parameter names. The higher
// number wins by the difference, up to 3. Numbers past `ceiling` count as that. The embedding
// covers the numbers below `window`.
#include <algorithm>
#include <duelfield/plugin.hpp>

using namespace duelfield;

class FaultyUnbounded : public Game, public WithUnboundedActions, public WithDirectPayoff {
 public:
  static Description describe() {
    return {"faulty_unbounded",
            "A test of check-plugin",
            "",
            {Parameter::text("fault", "The mistake.").by_default("\"none\""),
             Parameter::integer("window", "Its width.").by_default("5"),
             Parameter::integer("ceiling", "The best number.").by_default("1000000")}};
  }

  explicit FaultyUnbounded(const Value& parameters)
      : fault_(parameters["fault"].text()),
        window_(parameters["window"].integer()),
        ceiling_(parameters["ceiling"].number()) {}

  std::size_t dimension(int /*player*/) const override { return window_; }

  SparseVector embed(int /*player*/, const Action& action) const override {
    return {{static_cast<std::size_t>(action[0]), 1}};
  }

  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.range(-kLargestLead, kLargestLead);
    for (std::size_t x = 0; x < window_; ++x) {
      for (std::size_t y = 0; y < window_; ++y) {
        matrix.entry(x, y, payoff({static_cast<double>(x)}, {static_cast<double>(y)}));
      }
    }
  }

  Response best_response(int /*player*/, const std::vector<double>& objective,
                         double /*accuracy*/) const override {
    return {{static_cast<double>(std::ranges::max_element(objective) - objective.begin())}};
  }

  Action read_action(int /*player*/, const Value& written) const override {
    if (!written.is_list() || written.size() != 1 || written[0].integer() < 0) {
      throw InputError("expected one whole number, not negative");
    }
    return written.numbers();
  }

  double payoff(const Action& first, const Action& second) const override {
    return std::clamp(std::min(first[0], ceiling_) - std::min(second[0], ceiling_), -kLargestLead,
                      kLargestLead);
  }

  Reply best_reply(int player, const Mixture& opponent) const override {
    Reply reply{{0}, fault_ == "misstates_payoff" ? 0.25 : 0};
    for (const WeightedAction& play : opponent) {
      reply.action[0] = std::max(reply.action[0], play.action[0] + kLargestLead);
    }
    if (fault_ == "keeps_to_window") {
      reply.action[0] = std::min(reply.action[0], static_cast<double>(window_ - 1));
    }
    for (const auto& [probability, action] : opponent) {
      reply.payoff += probability * (player == 0 ? 1 : -1) * payoff(reply.action, action);
    }
    return reply;
  }

  std::unique_ptr<Game> widen(int /*player*/, const Action& action) const override {
    if (action[0] < static_cast<double>(window_)) {
      return nullptr;
    }
    const double window = fault_ == "widens_too_little" ? action[0] : action[0] + 1;
    return std::make_unique<FaultyUnbounded>(
        Value::map({{"fault", fault_}, {"window", window}, {"ceiling", ceiling_}}));
  }

 private:
  static constexpr double kLargestLead = 3;

  std::string fault_;
  std::size_t window_;
  double ceiling_;
};

DUELFIELD_PLUGIN(FaultyUnbounded)
