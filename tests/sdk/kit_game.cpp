// Allocations against assignments, with any payoff matrix, for the conformance suite.
#include <duelfield/kit/allocations.hpp>
#include <duelfield/kit/assignments.hpp>
#include <duelfield/kit/exact_game_of.hpp>

using namespace duelfield;

namespace {

kit::Allocations allocations(const Value& parameters) {
  using Spend = kit::Allocations::Spend;
  return {3,
          {{"free"}, {"manned", 1}, {"narrow", 0, 1}},
          parameters["thrifty"].boolean() ? Spend::kAtMost : Spend::kAll};
}

kit::Assignments assignments(const Value& parameters) {
  const std::vector<double> room = parameters["room"].numbers();
  return {kit::numbered("job", 4), kit::numbered("slot", room.size()), {room.begin(), room.end()}};
}

class KitGame : public kit::ExactGameOf<kit::Allocations, kit::Assignments> {
 public:
  static Description describe() {
    return {"kit_game",
            "Three units on three fields, against four jobs in slots",
            "",
            {Parameter::boolean("thrifty", "Whether units may be kept.").required(),
             Parameter::integer("room", "Per slot.").list(1).at_least(0).required(),
             Parameter::number("matrix", "Row by row.").list().at_least(-1).at_most(1).required()}};
  }

  explicit KitGame(const Value& parameters)
      : ExactGameOf(allocations(parameters), assignments(parameters)),
        entries_(parameters["matrix"].numbers()) {}

  void build_payoff(MatrixBuilder& matrix) const override {
    matrix.range(-12, 12);
    matrix.dense(1, matrix.table(dimension(0), dimension(1), entries_));
  }
  void build_exact_payoff(const Value& parameters, ExactMatrixBuilder& matrix) const override {
    matrix.dense(
        1, matrix.table(dimension(0), dimension(1), all_as_typed<Rational>(parameters["matrix"])));
  }

 private:
  std::vector<double> entries_;
};

}  // namespace

DUELFIELD_PLUGIN(KitGame)
