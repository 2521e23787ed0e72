#include "check/geometry.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "check/subject.hpp"
#include "lp/linear_program.hpp"

namespace duelfield::check {
namespace {

constexpr std::chrono::seconds kTimePerProgramme{2};

double largest_coefficient(const Polyhedron::Row& row) {
  double largest = 0;
  for (const Coordinate& term : row.terms) {
    largest = std::max(largest, std::abs(term.value));
  }
  return largest > 0 ? largest : 1;
}

/// Values of all variables that maximise `objective`, which is zero past its end.
std::optional<std::vector<double>> maximise(const Polyhedron& polyhedron,
                                            const std::vector<double>& objective,
                                            CallBoard& board) {
  const auto deadline = std::chrono::steady_clock::now() + kTimePerProgramme;
  const auto is_late = [&] {
    board.beat();
    return std::chrono::steady_clock::now() > deadline;
  };
  LinearProgram programme(is_late);
  std::vector<SparseVector> columns(polyhedron.bounds.size());
  for (const Polyhedron::Row& row : polyhedron.rows) {
    if (is_late()) {
      return std::nullopt;
    }
    const double unit = largest_coefficient(row);
    const std::size_t index = programme.add_row({row.range.lower / unit, row.range.upper / unit});
    for (const auto& [variable, coefficient] : row.terms) {
      columns[variable].push_back({index, coefficient / unit});
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (is_late()) {
      return std::nullopt;
    }
    programme.add_column(i < objective.size() ? -objective[i] : 0, polyhedron.bounds[i],
                         columns[i]);
  }
  if (!programme.solve()) {
    return std::nullopt;
  }
  return std::vector<double>(programme.solution().begin(), programme.solution().end());
}

std::optional<std::string> broken_row(const Polyhedron& polyhedron,
                                      const std::vector<double>& values, double tolerance) {
  for (std::size_t i = 0; i < polyhedron.rows.size(); ++i) {
    const auto& [terms, range] = polyhedron.rows[i];
    if (!terms.empty() && terms.back().index >= values.size()) {
      continue;
    }
    double size = largest_coefficient(polyhedron.rows[i]);
    for (const auto& [variable, coefficient] : terms) {
      size += std::abs(coefficient * values[variable]);
    }
    const double sum = dot(terms, values);
    if (sum < range.lower - tolerance * size || sum > range.upper + tolerance * size) {
      return fmt::format("constraint {}, with the terms {}, sums to {}, outside {} to {}", i,
                         shown(terms), sum, range.lower, range.upper);
    }
  }
  return std::nullopt;
}

SparseVector coordinates_of(const std::vector<double>& values, std::size_t dimension) {
  SparseVector coordinates;
  for (std::size_t i = 0; i < dimension; ++i) {
    if (std::abs(values[i]) > kRounding) {
      coordinates.push_back({i, values[i]});
    }
  }
  return coordinates;
}

Interval recession(Interval range) {
  return {std::isinf(range.lower) ? range.lower : 0, std::isinf(range.upper) ? range.upper : 0};
}

}  // namespace

std::optional<std::string> broken_constraint(const Polyhedron& polyhedron,
                                             const std::vector<double>& point) {
  for (std::size_t i = 0; i < point.size(); ++i) {
    const auto [lower, upper] = polyhedron.bounds[i];
    const double slack = kFeasibility * (1 + std::abs(point[i]));
    if (point[i] < lower - slack || point[i] > upper + slack) {
      return fmt::format("coordinate {} is {}, outside its bounds {} to {}", i, point[i], lower,
                         upper);
    }
  }
  return broken_row(polyhedron, point, kFeasibility);
}

std::optional<std::string> broken_extended_constraint(const Polyhedron& polyhedron,
                                                      const std::vector<double>& point,
                                                      CallBoard& board) {
  // Fixes the coordinates, lets every row miss its range, and minimises the total miss.
  Polyhedron elastic = polyhedron;
  for (std::size_t i = 0; i < point.size(); ++i) {
    elastic.bounds[i] = {point[i], point[i]};
  }
  std::vector<double> objective(elastic.bounds.size());
  for (Polyhedron::Row& row : elastic.rows) {
    const double unit = largest_coefficient(row);
    for (const double side : {unit, -unit}) {
      row.terms.push_back({elastic.bounds.size(), side});
      elastic.bounds.emplace_back();
      objective.push_back(-1);
    }
  }
  const auto values = maximise(elastic, objective, board);
  return values ? broken_row(polyhedron, *values, kFeasibility) : std::nullopt;
}

std::optional<SparseVector> unbounded_direction(const Polyhedron& polyhedron, std::size_t dimension,
                                                CallBoard& board) {
  // The directions form the recession cone. Within a box, it is {0} unless some objective that
  // rewards each coordinate's open side is positive on it. Free coordinates try both sides.
  Polyhedron cone = polyhedron;
  for (Polyhedron::Row& row : cone.rows) {
    row.range = recession(row.range);
  }
  std::ranges::transform(cone.bounds, cone.bounds.begin(), recession);
  for (std::size_t i = 0; i < dimension; ++i) {
    cone.bounds[i] = {std::max(cone.bounds[i].lower, -1.0), std::min(cone.bounds[i].upper, 1.0)};
  }
  for (const double side : {1.0, -1.0}) {
    std::vector<double> objective(dimension);
    for (std::size_t i = 0; i < dimension; ++i) {
      const double open_side = cone.bounds[i].lower + cone.bounds[i].upper;
      objective[i] = open_side != 0 ? open_side : side * std::sin(static_cast<double>(i + 1));
    }
    const auto values = maximise(cone, objective, board);
    const SparseVector direction = values ? coordinates_of(*values, dimension) : SparseVector();
    // A true direction can be stretched until it meets the box.
    if (std::ranges::any_of(direction,
                            [](const Coordinate& c) { return std::abs(c.value) > 0.5; })) {
      return direction;
    }
  }
  return std::nullopt;
}

std::optional<SparseVector> highest_point(const Polyhedron& polyhedron,
                                          const std::vector<double>& objective, CallBoard& board) {
  const auto values = maximise(polyhedron, objective, board);
  return values ? std::optional(coordinates_of(*values, objective.size())) : std::nullopt;
}

}  // namespace duelfield::check
