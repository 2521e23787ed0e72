#include "game/payoff_matrix.hpp"

#include <gtest/gtest.h>

namespace duelfield {
namespace {

using Side = PayoffMatrix::Side;

TEST(PayoffMatrix, GainsMatchTheMatrixWrittenOut) {
  PayoffMatrix matrix;
  matrix.dimension = {3, 2};
  matrix.tables.push_back({{2, 2}, {1, 2, 3, 4}});
  matrix.dense.push_back({10, 0, {1, 0}});
  matrix.entries.push_back({{0, 1}, 7});
  matrix.comparisons.push_back({0.5, {Side{{{2, 0}, {0, 1}, {1, 5}}}, Side{{{1, 1}, {0, 2}}}}});
  const double written[3][2] = {{-0.5, 7}, {10.5, 20.5}, {29.5, 39.5}};
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = 0; column < 2; ++column) {
      std::vector<double> x(3);
      std::vector<double> y(2);
      x[row] = y[column] = 1;
      EXPECT_EQ(matrix.gains(0, y)[row], written[row][column]);
      EXPECT_EQ(matrix.gains(1, x)[column], -written[row][column]);
    }
  }
}

TEST(PayoffMatrix, TheIndexChangesNoGain) {
  PayoffMatrix plain;
  plain.dimension = {9, 7};
  for (std::size_t k = 0; k < 80; ++k) {
    plain.entries.push_back({{k * k % 9, 5 * k % 7}, static_cast<double>(k) - 30});
  }
  PayoffMatrix indexed = plain;
  indexed.index_entries();
  for (const int player : {0, 1}) {
    ASSERT_EQ(indexed.indices[player].order.size(), plain.entries.size());
    const std::size_t size = plain.dimension[1 - player];
    for (std::size_t played = 0; played < (1U << size); ++played) {
      std::vector<double> opponent(size);
      for (std::size_t i = 0; i < size; ++i) {
        opponent[i] = static_cast<double>((played >> i) % 2 * (i + 1));
      }
      ASSERT_EQ(indexed.gains(player, opponent), plain.gains(player, opponent)) << played;
    }
  }
}

}  // namespace
}  // namespace duelfield
