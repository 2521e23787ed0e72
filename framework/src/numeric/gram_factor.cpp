#include "numeric/gram_factor.hpp"

#include <cmath>

#include "numeric/kernels.hpp"

namespace duelfield {

bool GramFactor::append(std::vector<double> products, double square) {
  // The squared distance from the others' span is a difference, good to about this share.
  constexpr double kDependent = 1e-12;
  solve_transposed(products);
  const double distance = square - kernels::dot(size(), products.data(), products.data());
  if (!(distance > kDependent * square)) {
    return false;
  }
  for (std::size_t i = 0; i < size(); ++i) {
    rows_[i].push_back(products[i]);
  }
  rows_.push_back({std::sqrt(distance)});
  return true;
}

// Without the column, each later row has one entry below the diagonal. A rotation with the row
// above clears it.
void GramFactor::remove(std::size_t column, std::vector<double>& rotated) {
  for (std::size_t i = 0; i <= column; ++i) {
    rows_[i].erase(rows_[i].begin() + static_cast<std::ptrdiff_t>(column - i));
  }
  for (std::size_t i = column; i + 1 < size(); ++i) {
    std::vector<double>& upper = rows_[i];
    std::vector<double>& lower = rows_[i + 1];
    const double length = std::sqrt(upper[0] * upper[0] + lower[0] * lower[0]);
    const double cosine = upper[0] / length;
    const double sine = lower[0] / length;
    kernels::rotate(upper.size(), cosine, sine, upper.data(), lower.data());
    const double above = rotated[i];
    rotated[i] = cosine * above + sine * rotated[i + 1];
    rotated[i + 1] = cosine * rotated[i + 1] - sine * above;
    lower.erase(lower.begin());
  }
  rows_.pop_back();
  rotated.pop_back();
}

void GramFactor::solve_transposed(std::span<double> vector) const {
  for (std::size_t i = 0; i < size(); ++i) {
    const std::vector<double>& row = rows_[i];
    vector[i] /= row[0];
    kernels::add_scaled(row.size() - 1, -vector[i], row.data() + 1, vector.data() + i + 1);
  }
}

void GramFactor::solve(std::span<double> vector) const {
  for (std::size_t i = size(); i-- > 0;) {
    const std::vector<double>& row = rows_[i];
    const double known = kernels::dot(row.size() - 1, row.data() + 1, vector.data() + i + 1);
    vector[i] = (vector[i] - known) / row[0];
  }
}

}  // namespace duelfield
