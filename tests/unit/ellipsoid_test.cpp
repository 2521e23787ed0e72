#include "solver/ellipsoid/ellipsoid.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <duelfield/plugin.hpp>
#include <duelfield/solver.hpp>
#include <random>

#include "game/parameters.hpp"
#include "solver/ellipsoid/membership.hpp"
#include "solver/ellipsoid/shrinking_ellipsoid.hpp"

namespace duelfield::paper {
namespace {

using Rows = std::vector<Point>;

Rows rows_of(const Value& list) {
  Rows rows;
  for (const Value& row : list) {
    rows.push_back(row.numbers());
  }
  return rows;
}

/// Each player picks one of some points, and player 1 receives their inner product. The oracle
/// returns the worst point that is within `error` of the best.
class PointGame : public Game {
 public:
  static Description describe() {
    return {"points",
            "Inner products",
            "Each player picks a point.",
            {Parameter::any("points", "Each player's.").required(),
             Parameter::number("error", "The oracle's.").by_default("0")}};
  }
  explicit PointGame(const Value& parameters)
      : points_{rows_of(parameters["points"][0]), rows_of(parameters["points"][1])},
        error_(parameters["error"].number()) {}

  std::size_t dimension(int player) const override { return points_[player][0].size(); }
  SparseVector embed(int player, const Action& action) const override {
    SparseVector result;
    for (const double entry : points_[player][static_cast<std::size_t>(action[0])]) {
      result.push_back({result.size(), entry});
    }
    return result;
  }
  void build_payoff(MatrixBuilder& matrix) const override {
    Point payoffs;
    for (const Point& second : points_[1]) {
      std::ranges::copy(applied(points_[0], second), std::back_inserter(payoffs));
    }
    matrix.range(std::ranges::min(payoffs), std::ranges::max(payoffs));
    for (std::size_t i = 0; i < dimension(0); ++i) {
      matrix.entry(i, i, 1);
    }
  }
  Response best_response(int player, const Point& objective, double) const override {
    const Point gains = applied(points_[player], objective);
    auto chosen = std::ranges::max_element(gains);
    const double least = *chosen - error_;
    for (auto gain = gains.begin(); gain != gains.end(); ++gain) {
      chosen = *gain >= least && *gain < *chosen ? gain : chosen;
    }
    return {{static_cast<double>(chosen - gains.begin())}, error_};
  }
  Action read_action(int, const Value& written) const override { return written.numbers(); }

 private:
  std::array<Rows, 2> points_;
  double error_;
};

Value point_game(const Rows& first, const Rows& second, double error = 0) {
  return Value::map({{"points", Value::list({first, second})}, {"error", error}});
}

Result solve_by(Method method, const Value& game, double tolerance = 1e-8) {
  Options options;
  options.method = method;
  options.tolerance = tolerance;
  return solve(plugin_of<PointGame>(), game, options);
}

Search search_of(const Rows& points) {
  const df_plugin& plugin = plugin_of<PointGame>();
  return {Instance(plugin, resolve_parameters(plugin, point_game(points, points))), {}};
}

Rows random_points(std::mt19937& random, std::size_t count, std::size_t dimension) {
  Rows points(count, Point(dimension));
  for (Point& point : points) {
    std::ranges::generate(point, [&] { return static_cast<double>(random() % 9) - 4; });
  }
  return points;
}

// The matrix [[4, 1], [1, 2]], whose value is 7/4.
const Rows kRows = {{4, 1}, {1, 2}};
const Rows kColumns = {{1, 0}, {0, 1}};

TEST(Ellipsoid, CutsCloseInOnThePointThatTheyAllKeep) {
  std::mt19937 random(1);
  for (const Point& kept : Rows{{0.3}, {-0.5, 0.25}, {0.1, -0.2, 0.3, 0.4, -0.5}}) {
    ShrinkingEllipsoid region(kept.size(), 1, 1e-9);
    while (!region.exhausted()) {
      const Point away = moved(region.centre(), -1, kept);
      region.cut({away, inner(away, kept) + inner(away, away) / (2.0 + random() % 4)});
    }
    EXPECT_LT(norm(moved(region.centre(), -1, kept)), 1e-7);
  }
}

TEST(Ellipsoid, FindsTheDimensionOfAFlatPolytope) {
  const std::pair<Rows, std::size_t> cases[] = {
      {{{3, -1, 2}}, 0},
      {{{0, 0, 5}, {1, 2, 5}, {-2, -4, 5}}, 1},
      {{{1e9, 0, 0}, {0, 1e-9, 0}, {0, 0, -1}}, 2},
      {{{0, 0}, {1, 1}, {0.5, 0.500001}}, 2},
  };
  for (const auto& [points, dimension] : cases) {
    Search search = search_of(points);
    EXPECT_EQ(StrategyPolytope(search, 0).dimension(), dimension);
  }
}

TEST(Ellipsoid, SeparatesPointsOutsideAndDecomposesPointsInside) {
  Search search = search_of({{0, 0, 7}, {2, 0, 7}, {0, 2, 7}, {2, 2, 7}});
  const StrategyPolytope square(search, 0);
  std::mt19937 random(2);
  std::uniform_real_distribution<double> coordinate(-1, 1);
  int inside = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Point z = {coordinate(random), coordinate(random)};
    const Point marginals = square.marginals(z);
    const Membership found = test_membership(square, z, 1e-9);
    ASSERT_EQ(found.separator.has_value(),
              std::abs(marginals[0] - 1) > 1 || std::abs(marginals[1] - 1) > 1);
    if (found.separator) {
      EXPECT_GT(inner(found.separator->normal, z), found.separator->limit);
      continue;
    }
    ++inside;
    const Point mixed = search.game().marginals(0, decompose(z, found.vertices_met));
    EXPECT_LT(norm(moved(mixed, -1, marginals)), 1e-8);
  }
  EXPECT_GT(inside, 10);
  EXPECT_LT(inside, 90);
}

TEST(Ellipsoid, SolvesEmbeddingsOfAnySignAndSize) {
  for (const double size : {1.0, -1.0, 1e-9, -1e12}) {
    const Result result =
        solve_by(Method::kEllipsoid,
                 point_game({{4 * size, 1 / size}, {size, 2 / size}}, {{1 / size, 0}, {0, size}}));
    EXPECT_EQ(result.status, Status::kOptimal) << size;
    EXPECT_NEAR(result.value, 1.75, 1e-7) << size;
  }
}

TEST(Ellipsoid, AgreesWithDoubleOracleOnRandomPolytopes) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 40; ++trial) {
    const std::size_t dimension = 1 + random() % 4;
    const Rows first = random_points(random, 1 + random() % 7, dimension);
    const Value game = point_game(first, random_points(random, 1 + random() % 7, dimension));
    const Result result = solve_by(Method::kEllipsoid, game, 1e-6);
    EXPECT_EQ(result.status, Status::kOptimal) << trial;
    EXPECT_NEAR(result.value, solve_by(Method::kDoubleOracle, game).value, 1e-6 * result.scale);
    EXPECT_LE(result.strategies[0].size(), dimension + 1);
  }
}

TEST(Ellipsoid, ACoarseOracleWidensTheBoundsAndKeepsThemTrue) {
  for (const double error : {1e-6, 1e-3, 0.05}) {
    const Result result = solve_by(Method::kEllipsoid, point_game(kRows, kColumns, error));
    EXPECT_EQ(result.status, Status::kStalled);
    EXPECT_LE(result.lower_bound, 1.75);
    EXPECT_GE(result.upper_bound, 1.75);
    EXPECT_LT(result.upper_bound - result.lower_bound, 20 * error);
  }
  EXPECT_EQ(solve_by(Method::kEllipsoid, point_game(kRows, kColumns, 1e-6), 1e-4).status,
            Status::kOptimal);
}

TEST(Ellipsoid, EndsWhenTheToleranceIsBeyondRounding) {
  const Result result = solve_by(Method::kEllipsoid, point_game(kRows, kColumns), 1e-300);
  EXPECT_NEAR(result.value, 1.75, 1e-9);
}

}  // namespace
}  // namespace duelfield::paper
