// Blotto in which each player may also double the stake on any field, from Afiouni, Černý, Ling and
// Kroer, "Colonel Blotto with Battlefield Games" (AAAI 2026). It shows how to build a set of
// actions on one of the kit's.
#include <algorithm>
#include <duelfield/kit/allocations.hpp>
#include <duelfield/kit/game_of.hpp>
#include <numeric>

using namespace duelfield;

// An action lists the troops on each field, and then the stake on each, which is 1 or 2. There is a
// 0/1 coordinate for each field, number of troops and stake.
class Bets {
 public:
  Bets(int troops, std::size_t fields) : troops_(troops, fields), fields_(fields) {}

  std::size_t at(std::size_t field, int troops, int stake) const {
    return 2 * troops_.coordinate(field, troops) + (stake - 1);
  }
  std::size_t dimension() const { return 2 * troops_.dimension(); }

  SparseVector embed(const Action& bet) const {
    SparseVector embedding;
    for (std::size_t field = 0; field < fields_; ++field) {
      embedding.push_back({at(field, bet[field], bet[fields_ + field]), 1});
    }
    return embedding;
  }

  // Stakes cost nothing, so each number of troops is worth what its better stake gains.
  Action best(const std::vector<double>& gains) const {
    std::vector<double> better(troops_.dimension());
    for (std::size_t i = 0; i < better.size(); ++i) {
      better[i] = std::max(gains[2 * i], gains[2 * i + 1]);
    }
    Action bet = troops_.best(better);
    for (std::size_t field = 0; field < fields_; ++field) {
      bet.push_back(gains[at(field, bet[field], 2)] > gains[at(field, bet[field], 1)] ? 2 : 1);
    }
    return bet;
  }

  Action read(const Value& written) const {
    const Action bet = written.numbers();
    const auto is_stake = [](double stake) { return stake == 1 || stake == 2; };
    if (bet.size() != 2 * fields_ || !std::all_of(bet.begin() + fields_, bet.end(), is_stake)) {
      throw InputError("expected the troops on each field, and then a stake of 1 or 2 for each");
    }
    troops_.read(Action(bet.begin(), bet.begin() + fields_));
    return bet;
  }

  std::string coordinate_name(std::size_t index) const {
    return troops_.coordinate_name(index / 2) + (index % 2 == 1 ? ", doubled" : "");
  }

 private:
  kit::Allocations troops_;
  std::size_t fields_;
};

class StakeDoubling : public kit::GameOf<Bets> {
 public:
  static Description describe() {
    return {"stake_doubling",
            "Blotto in which either player may double the stake on any field",
            "Each player splits their troops over the fields, and sets a stake of 1 or 2 on each. "
            "For troops x and y, player 1 receives weight * both stakes * (x - y)/(x + y). An "
            "action lists the troops on each field, and then the stakes.",
            {Parameter::integer("troops", "Per player.")
                 .list(2, 2)
                 .at_least(0)
                 .at_most(2000)
                 .required(),
             Parameter::number("weights", "Per field.").list(1, 1000).at_least(0).required()}};
  }

  explicit StakeDoubling(const Value& parameters)
      : GameOf(Bets(parameters["troops"][0].integer(), parameters["weights"].size()),
               Bets(parameters["troops"][1].integer(), parameters["weights"].size())),
        weights_(parameters["weights"].numbers()) {}

  // All fields share one table.
  void build_payoff(MatrixBuilder& matrix) const override {
    const std::size_t rows = first().at(1, 0, 1);
    const std::size_t columns = second().at(1, 0, 1);
    std::vector<double> entries;
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t column = 0; column < columns; ++column) {
        const int x = row / 2, y = column / 2, stakes = (1 + row % 2) * (1 + column % 2);
        entries.push_back(stakes * (x - y) / std::max<double>(x + y, 1));
      }
    }
    const std::size_t table = matrix.table(rows, columns, entries);
    for (std::size_t field = 0; field < weights_.size(); ++field) {
      matrix.dense(weights_[field], table, field * rows, field * columns);
    }
    const double most = 4 * std::accumulate(weights_.begin(), weights_.end(), 0.0);
    matrix.range(-most, most);
  }

 private:
  std::vector<double> weights_;
};

DUELFIELD_PLUGIN(StakeDoubling)
