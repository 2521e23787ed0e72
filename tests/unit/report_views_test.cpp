#include <gtest/gtest.h>

#include <duelfield/views.hpp>
#include <numeric>

#include "report/excerpt.hpp"
#include "report/views.hpp"

namespace duelfield {
namespace {

using Grid = std::vector<std::vector<double>>;

Axis counting_axis(const std::string& title, std::size_t count) {
  std::vector<int> labels(count);
  std::iota(labels.begin(), labels.end(), 0);
  return {title, labels};
}

Value fitted(const Value& view) { return fit_views(Value::list({view}))[0]; }

TEST(ReportViews, AddsUpAlongADistributionAndAveragesAcrossThem) {
  // Row j is sure to take the value j, so both axes are distributions; x is the one summed.
  constexpr std::size_t kSize = 201;
  Grid identity(kSize, std::vector<double>(kSize));
  for (std::size_t j = 0; j < kSize; ++j) {
    identity[j][j] = 1;
  }
  const Value view =
      fitted(heatmap_view("t", counting_axis("X", kSize), counting_axis("Y", kSize), identity));
  ASSERT_EQ(view["values"].size(), 101);
  for (std::size_t j = 0; j < 101; ++j) {
    EXPECT_EQ(view["values"][j][j].number(), 1);
  }
  EXPECT_EQ(view["x"][1], Value("2–3"));
  EXPECT_EQ(view["x"][100], Value(200));
  EXPECT_EQ(view["note"].text(),
            "X: in bins of 2, with the probabilities added up. "
            "Y: in bins of 2, with the probabilities averaged.");
}

TEST(ReportViews, AveragesChancesThatAreNoDistribution) {
  const Value view =
      fitted(distribution_view("t", counting_axis("X", 1000), std::vector<double>(1000, 0.625)));
  EXPECT_EQ(view["values"].numbers(), std::vector<double>(200, 0.625));
}

TEST(ReportViews, DropsEmptyEndsBeforeItBins) {
  std::vector<double> chances(5000);
  chances[3000] = chances[3100] = 0.5;
  const Value view = fitted(distribution_view("t", counting_axis("X", 5000), chances));
  EXPECT_EQ(view["x"].size(), 101);
  EXPECT_EQ(view["x"][0], Value(3000));
  EXPECT_EQ(view["note"], Value(""));
}

TEST(ReportViews, KeepsTheLikeliestEdgesOfALargeGraph) {
  std::vector<std::string> nodes;
  Value edges = Value::list();
  for (int edge = 0; edge < 2000; ++edge) {
    nodes.push_back("from " + std::to_string(edge));
    nodes.push_back("to " + std::to_string(edge));
    edges.push_back(Value::list({2 * edge, 2 * edge + 1, (edge + 1) / 2000.0}));
  }
  const Value view = fitted(graph_view("t", nodes, edges));
  ASSERT_EQ(view["edges"].size(), 1500);
  EXPECT_EQ(view["nodes"].size(), 3000);
  EXPECT_EQ(view["nodes"][view["edges"][0][1].index(3000)], Value("to 1999"));
  EXPECT_EQ(view["edges"][1499][2].number(), 501 / 2000.0);
}

TEST(ReportViews, SkipsUnknownKindsAndRefusesMalformedViews) {
  EXPECT_EQ(fit_views(Value::list({Value::map({{"kind", "hologram"}})})).size(), 0);
  const Axis two = counting_axis("X", 2);
  EXPECT_THROW(fitted(heatmap_view("t", two, two, Grid{{1, 0}, {1}})), InputError);
  EXPECT_THROW(fitted(heatmap_view("t", two, two, Grid{{1, 0}})), InputError);
  EXPECT_THROW(fitted(distribution_view("t", two, {0.5, std::nan("")})), InputError);
  EXPECT_THROW(fitted(graph_view("t", {"a"}, Value::list({Value::list({0, 1, 1})}))), InputError);
  EXPECT_THROW(fitted(table_view("t", {"a", "b"}, Value::list({Value::list({1})}))), InputError);
}

TEST(ReportViews, DescribesWrittenActionsOfEveryShape) {
  const Value whole = default_views({{0.25, "rock"}, {0.75, "paper"}})[0];
  EXPECT_EQ(whole["x"].texts(), (std::vector<std::string>{"paper", "rock"}));
  EXPECT_EQ(whole["values"].numbers(), (std::vector<double>{0.75, 0.25}));

  const Value flat = default_views({{0.25, Value::list({10, 2})}, {0.75, Value::list({2, 2})}})[0];
  EXPECT_EQ(flat["x"].numbers(), (std::vector<double>{2, 10}));
  EXPECT_EQ(flat["values"], Value(Grid{{0.75, 0.25}, {1, 0}}));

  const Value sets =
      default_views({{0.25, Value::list({"a", "b", "b"})}, {0.75, Value::list({"a"})}})[0];
  EXPECT_EQ(sets["values"].numbers(), (std::vector<double>{1, 0.25}));
}

TEST(ReportViews, ShowsOnlyTheLikeliestOfManyNumberedItems) {
  std::vector<Play> numbers;
  std::vector<Play> pairs;
  for (int item = 1; item <= 100; ++item) {
    numbers.push_back({item / 5050.0, 7 * item});
    pairs.push_back({item / 5050.0, Value::list({7 * item, 1000})});
  }
  const Value of_numbers = default_views(numbers)[0]["x"];
  EXPECT_EQ(of_numbers.size(), 30);
  EXPECT_EQ(of_numbers[0], Value("700"));
  const Value of_pairs = default_views(pairs)[0]["x"];
  EXPECT_EQ(of_pairs.size(), 30);
  EXPECT_EQ(of_pairs[1], Value("700"));
}

TEST(ReportViews, CutsTextsBetweenCharacters) { EXPECT_EQ(excerpt("ééééééééé", 9), "ééé…é"); }

}  // namespace
}  // namespace duelfield
