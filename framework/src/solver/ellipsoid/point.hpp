#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace duelfield::paper {

using Point = std::vector<double>;

inline double inner(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline double norm(const Point& a) { return std::sqrt(inner(a, a)); }

inline Point times(double factor, Point a) {
  for (double& entry : a) {
    entry *= factor;
  }
  return a;
}

/// a + factor * b.
inline Point moved(Point a, double factor, const Point& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    a[i] += factor * b[i];
  }
  return a;
}

/// start + the sum of weights[i] * terms[i].
inline Point combined(Point start, const Point& weights, const std::vector<Point>& terms) {
  for (std::size_t i = 0; i < terms.size(); ++i) {
    start = moved(std::move(start), weights[i], terms[i]);
  }
  return start;
}

/// The inner product of each row with `a`.
inline Point applied(const std::vector<Point>& rows, const Point& a) {
  Point result(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    result[i] = inner(rows[i], a);
  }
  return result;
}

/// The points z with normal . z <= limit.
struct HalfSpace {
  Point normal;
  double limit = 0;
};

}  // namespace duelfield::paper
