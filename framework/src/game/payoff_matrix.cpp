#include "game/payoff_matrix.hpp"

#include <algorithm>
#include <numeric>

namespace duelfield {
namespace {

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

void add_entries(const PayoffMatrix& matrix, int player, std::span<const double> opponent,
                 std::vector<double>& gains) {
  // A visit through the index takes about this many times as long as one in order.
  constexpr std::size_t kIndexedCost = 2;
  const auto add = [&](const PayoffMatrix::Entry& entry) {
    gains[entry.at[player]] += sign_of(player) * entry.value * opponent[entry.at[1 - player]];
  };
  const auto& [starts, order] = matrix.indices[1 - player];
  std::vector<std::size_t> played;
  std::size_t visits = 0;
  for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
    if (opponent[i] != 0) {
      played.push_back(i);
      visits += starts[i + 1] - starts[i];
    }
  }
  if (kIndexedCost * visits >= order.size()) {
    std::ranges::for_each(matrix.entries, add);
    return;
  }
  for (const std::size_t i : played) {
    for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) {
      add(matrix.entries[order[k]]);
    }
  }
}

}  // namespace

void PayoffMatrix::index_entries() {
  if (entries.size() <= std::max(dimension[0], dimension[1])) {
    return;  // Finding what is played would take as long as passing over them all.
  }
  for (const int player : {0, 1}) {
    auto& [starts, order] = indices[player];
    starts.assign(dimension[player] + 1, 0);
    for (const Entry& entry : entries) {
      ++starts[entry.at[player]];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    order.resize(entries.size());
    for (std::size_t k = entries.size(); k-- > 0;) {
      order[--starts[entries[k].at[player]]] = static_cast<std::uint32_t>(k);
    }
  }
}

// A coordinate earns the opponent's mass below its score less the mass above. Both sides are
// sorted, so one merge finds every such sum. The formula is the same for either player.
void PayoffMatrix::Comparison::add_gains(int player, std::span<const double> opponent,
                                         std::span<double> gains) const {
  const Side& own = sides[player];
  const Side& theirs = sides[1 - player];
  double total = 0;
  for (std::size_t rank = 0; rank < theirs.size(); ++rank) {
    total += opponent[theirs[rank].coordinate];
  }
  double below = 0;
  double not_above = 0;
  if (own.run > 0 && theirs.run > 0) {
    for (std::size_t rank = 0; rank < own.run; ++rank, below = not_above) {
      not_above += rank < theirs.run ? opponent[theirs.first + rank] : 0;
      gains[own.first + rank] += weight * (below - (total - not_above));
    }
    return;
  }
  std::size_t next_below = 0;
  std::size_t next_not_above = 0;
  for (std::size_t rank = 0; rank < own.size(); ++rank) {
    const auto [coordinate, score] = own[rank];
    for (; next_below < theirs.size() && theirs[next_below].score < score; ++next_below) {
      below += opponent[theirs[next_below].coordinate];
    }
    for (; next_not_above < theirs.size() && theirs[next_not_above].score <= score;
         ++next_not_above) {
      not_above += opponent[theirs[next_not_above].coordinate];
    }
    gains[coordinate] += weight * (below - (total - not_above));
  }
}

std::vector<double> PayoffMatrix::gains(int player, std::span<const double> opponent) const {
  std::vector<double> result(dimension[player]);
  for (const Comparison& block : comparisons) {
    block.add_gains(player, opponent, result);
  }
  for (const Dense& block : dense) {
    add_dense(block, tables[block.table], player, opponent, result);
  }
  add_entries(*this, player, opponent, result);
  return result;
}

double inner_product(const SparseVector& a, const SparseVector& b) {
  const auto& [few, many] = std::minmax(a, b, [](auto& x, auto& y) { return x.size() < y.size(); });
  double sum = 0;
  auto next = many.begin();
  for (const auto& [index, value] : few) {
    next = std::ranges::lower_bound(next, many.end(), index, {}, &Coordinate::index);
    sum += next != many.end() && next->index == index ? value * next->value : 0;
  }
  return sum;
}

}  // namespace duelfield
