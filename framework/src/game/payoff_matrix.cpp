#include "game/payoff_matrix.hpp"

namespace duelfield {
namespace {

// A coordinate earns the opponent's mass below its score less the mass above. Both sides are
// sorted, so one merge finds every such sum. The formula is the same for either player.
void add_comparison(const PayoffMatrix::Comparison& block, int player,
                    std::span<const double> opponent, std::vector<double>& gains) {
  const auto& theirs = block.sides[1 - player];
  double total = 0;
  for (const auto& rival : theirs) {
    total += opponent[rival.coordinate];
  }
  double below = 0;
  double not_above = 0;
  auto next_below = theirs.begin();
  auto next_not_above = theirs.begin();
  for (const auto& [coordinate, score] : block.sides[player]) {
    for (; next_below != theirs.end() && next_below->score < score; ++next_below) {
      below += opponent[next_below->coordinate];
    }
    for (; next_not_above != theirs.end() && next_not_above->score <= score; ++next_not_above) {
      not_above += opponent[next_not_above->coordinate];
    }
    gains[coordinate] += block.weight * (below - (total - not_above));
  }
}

void add_dense(const PayoffMatrix::Dense& block, const PayoffMatrix::Table& table, int player,
               std::span<const double> opponent, std::vector<double>& gains) {
  const auto [rows, columns] = table.size;
  const double* mass = opponent.data() + block.first[1 - player];
  double* own = gains.data() + block.first[player];
  if (player == 0) {
    std::vector<std::size_t> played;
    for (std::size_t column = 0; column < columns; ++column) {
      if (mass[column] != 0) {
        played.push_back(column);
      }
    }
    for (std::size_t row = 0; row < rows; ++row) {
      double sum = 0;
      for (const std::size_t column : played) {
        sum += table.entries[row * columns + column] * mass[column];
      }
      own[row] += block.weight * sum;
    }
    return;
  }
  for (std::size_t row = 0; row < rows; ++row) {
    const double factor = block.weight * mass[row];
    for (std::size_t column = 0; factor != 0 && column < columns; ++column) {
      own[column] -= factor * table.entries[row * columns + column];
    }
  }
}

}  // namespace

std::vector<double> PayoffMatrix::gains(int player, std::span<const double> opponent) const {
  std::vector<double> result(dimension[player]);
  for (const Comparison& block : comparisons) {
    add_comparison(block, player, opponent, result);
  }
  for (const Dense& block : dense) {
    add_dense(block, tables[block.table], player, opponent, result);
  }
  for (const auto& [at, value] : entries) {
    result[at[player]] += sign_of(player) * value * opponent[at[1 - player]];
  }
  return result;
}

}  // namespace duelfield
