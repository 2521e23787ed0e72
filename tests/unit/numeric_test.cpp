#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "numeric/gram_factor.hpp"
#include "numeric/matrix_game.hpp"
#include "numeric/sparse_ldl.hpp"

namespace duelfield {
namespace {

class Numeric : public testing::Test {
 protected:
  double uniform() { return static_cast<double>(random_()) * 0x1p-31 - 1; }
  std::uint32_t below(std::size_t limit) { return static_cast<std::uint32_t>(random_() % limit); }
  std::vector<double> vector(std::size_t size) {
    std::vector<double> result(size);
    std::generate(result.begin(), result.end(), [&] { return uniform(); });
    return result;
  }

 private:
  std::mt19937 random_{1};
};

// From a diagonal matrix to one dense front; even unknowns have positive pivots and odd ones
// negative.
TEST_F(Numeric, SparseLdlSolvesQuasiDefiniteSystems) {
  int halved = 0;
  for (const auto& [size, couplings] : {std::pair{2, 0},
                                        {10, 6},
                                        {200, 250},
                                        {300, 900},
                                        {460, 30000},
                                        {20000, 12000},
                                        {3000, 7000}}) {
    std::vector<Position> positions;
    std::vector<double> values;
    std::vector<double> floors;
    for (int i = 0; i < size; ++i) {
      positions.push_back({static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(i)});
      values.push_back((i % 2 == 0 ? 1 : -1) * (2 + uniform()));
      floors.push_back(values.back());
    }
    for (int i = 0; i < couplings; ++i) {
      positions.push_back({2 * below(size / 2), 2 * below(size / 2) + 1});
      values.push_back(uniform());
    }
    const std::vector<double> wanted = vector(size);
    std::vector<double> found(size);
    for (std::size_t i = 0; i < positions.size(); ++i) {
      const auto [row, column] = positions[i];
      found[row] += values[i] * wanted[column];
      found[column] += row != column ? values[i] * wanted[row] : 0;
    }
    const std::vector<std::uint32_t> links{0, 1};
    const Elimination plan = plan_elimination(size, positions, links);
    halved += plan.split > 0 ? 1 : 0;
    const auto solved = [&](bool has_two_threads) {
      SecondThread second_thread(has_two_threads);
      SparseLdl ldl(
          plan, [] {}, second_thread);
      std::vector<double> solution;
      for (int repeat = 0; repeat < 2; ++repeat) {
        ldl.factor(values, floors);
        ldl.solve(solution = found);
      }
      return solution;
    };
    const std::vector<double> on_two = solved(true);
    found = solved(false);
    ASSERT_EQ(found, on_two) << size;
    for (int i = 0; i < size; ++i) {
      ASSERT_NEAR(found[i], wanted[i], 1e-11) << size;
    }
  }
  EXPECT_GT(halved, 0);
}

TEST_F(Numeric, BothTilesGiveTheProduct) {
  constexpr std::size_t kRows = 211;
  constexpr std::size_t kColumns = 53;
  constexpr std::size_t kDepth = 200;
  constexpr std::size_t kFirstRow = 7;
  std::vector<double> l = vector(kRows * kDepth);
  const std::vector<double> pivots = vector(kDepth);
  for (const kernels::Tile tile : {kernels::Tile::kNarrow, kernels::Tile::kWide}) {
    std::vector<double> target(kRows * kColumns);
    std::vector<double> scratch;
    kernels::subtract_product({target.data(), kRows, kColumns, kRows},
                              {l.data(), kRows, kDepth, kRows}, pivots.data(), kFirstRow, scratch,
                              tile);
    for (std::size_t j = 0; j < kColumns; ++j) {
      for (std::size_t i = j; i < kRows; ++i) {
        double sum = 0;
        for (std::size_t k = 0; k < kDepth && i >= kFirstRow; ++k) {
          sum += l[k * kRows + i] * pivots[k] * l[k * kRows + j];
        }
        ASSERT_NEAR(target[j * kRows + i], -sum, 1e-12);
      }
    }
  }
}

TEST(SecondThread, EndsBothTasksAndPassesOnAFailure) {
  SecondThread second_thread(true);
  std::array<int, 2> runs{};
  for (int i = 0; i < 1000; ++i) {
    second_thread.run_both([&](int half) { ++runs[half]; });
  }
  EXPECT_EQ(runs, (std::array{1000, 1000}));
  for (const int failing : {0, 1}) {
    const auto task = [&](int half) {
      if (half == failing) {
        throw std::bad_alloc();
      }
    };
    EXPECT_THROW(second_thread.run_both(task), std::bad_alloc);
  }
}

TEST_F(Numeric, GramFactorFollowsItsColumns) {
  constexpr std::size_t kLength = 30;
  std::vector<std::vector<double>> columns;
  const auto products = [&](const std::vector<double>& with) {
    std::vector<double> result;
    for (const auto& column : columns) {
      result.push_back(kernels::dot(kLength, column.data(), with.data()));
    }
    return result;
  };
  GramFactor factor;
  const auto append = [&](const std::vector<double>& column) {
    return factor.append(products(column), kernels::dot(kLength, column.data(), column.data()));
  };
  for (int step = 0; step < 60; ++step) {
    const std::vector<double> column = vector(kLength);
    ASSERT_TRUE(append(column));
    columns.push_back(column);
    ASSERT_FALSE(append(column));
    if (columns.size() > 20) {
      const std::size_t leaving = below(columns.size());
      const std::size_t staying = (leaving + 1) % columns.size();
      std::vector<double> weights = products(columns[staying]);
      factor.solve_transposed(weights);
      factor.remove(leaving, weights);
      factor.solve(weights);
      columns.erase(columns.begin() + static_cast<std::ptrdiff_t>(leaving));
      for (std::size_t i = 0; i < weights.size(); ++i) {
        ASSERT_NEAR(weights[i], i == (staying == 0 ? 0 : leaving) ? 1 : 0, 1e-10);
      }
    }
  }
}

// Entries of -1, 0 and 1 make nearly every basis degenerate.
TEST_F(Numeric, MatrixGameKeepsAnEquilibriumAsItGrows) {
  MatrixGame game([] {});
  std::vector<std::vector<double>> payoffs;
  for (int step = 0; step < 160; ++step) {
    const int player = step % 2;
    std::vector<double> line = vector(game.actions(1 - player));
    std::transform(line.begin(), line.end(), line.begin(), [](double x) { return std::round(x); });
    game.add(player, line);
    if (player == 0) {
      payoffs.push_back(line);
    }
    for (std::size_t i = 0; player == 1 && i < line.size(); ++i) {
      payoffs[i].push_back(line[i]);
    }
    if (step == 0) {
      continue;
    }
    ASSERT_TRUE(game.solve());
    const std::vector<double> x = game.standing(0);
    const std::vector<double> y = game.standing(1);
    std::vector<double> against_column(y.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
      double against_row = 0;
      for (std::size_t j = 0; j < y.size(); ++j) {
        against_row += payoffs[i][j] * std::max(y[j], 0.0);
        against_column[j] += payoffs[i][j] * std::max(x[i], 0.0);
      }
      ASSERT_LE(against_row, game.value() + 1e-9);
    }
    ASSERT_GE(*std::min_element(against_column.begin(), against_column.end()), game.value() - 1e-9);
    if (const std::size_t row = below(x.size()); step % 5 == 0 && x[row] < 0) {
      game.remove(0, row);
      std::swap(payoffs[row], payoffs.back());
      payoffs.pop_back();
    }
  }
}

}  // namespace
}  // namespace duelfield
