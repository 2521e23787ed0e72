#include "numeric/sparse_ldl.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace duelfield {

using kernels::Block;

SparseLdl::SparseLdl(Elimination plan, std::function<void()> poll)
    : plan_(std::move(plan)),
      poll_(std::move(poll)),
      factor_(plan_.factor_size),
      pivots_(plan_.rank.size()),
      ranked_(plan_.rank.size()),
      local_(plan_.rank.size()) {}

void SparseLdl::factor(std::span<const double> values, std::span<const double> floors) {
  std::fill(factor_.begin(), factor_.end(), 0.0);
  for (std::size_t i = 0; i < values.size(); ++i) {
    factor_[plan_.slots[i]] += values[i];
  }
  for (std::size_t i = 0; i < floors.size(); ++i) {
    pivots_[plan_.rank[i]] = floors[i];
  }
  std::vector<const Front*> waiting;
  std::size_t top = 0;
  for (const Front& front : plan_.fronts) {
    const std::size_t size = front.below.size();
    stack_.resize(std::max(stack_.size(), top + size * size));
    const Block own = panel(front);
    const Block rest{stack_.data() + top, size, size, size};
    std::fill_n(rest.data, size * size, 0.0);
    for (std::size_t i = 0; i < front.children; ++i, waiting.pop_back()) {
      top -= waiting.back()->below.size() * waiting.back()->below.size();
      absorb(*waiting.back(), stack_.data() + top, own, rest);
    }
    eliminate(own, front.first);
    if (size > 0) {
      subtract_product(rest, {own.data + front.width, size, front.width, own.stride}, front.first);
      if (front.children > 0) {
        std::copy_n(rest.data, size * size, stack_.data() + top);
      }
      top += size * size;
      waiting.push_back(&front);
    }
  }
}

void SparseLdl::absorb(const Front& child, const double* update, Block own, Block rest) {
  const std::vector<std::uint32_t>& place = child.in_parent;
  for (std::size_t j = 0; j < place.size(); ++j, update += place.size()) {
    const std::size_t skipped = place[j] < own.columns ? 0 : own.columns;
    double* column = skipped == 0 ? own.column(place[j]) : rest.column(place[j] - skipped);
    for (std::size_t i = j; i < place.size(); ++i) {
      column[place[i] - skipped] += update[i];
    }
  }
}

// Halving the columns puts nearly all of the work into large matrix products.
void SparseLdl::eliminate(Block columns, std::size_t first_pivot) {
  if (columns.columns == 1) {
    const double floor = pivots_[first_pivot];
    double pivot = columns.data[0];
    if (!(pivot / floor >= 1)) {
      pivot = std::copysign(std::max(std::abs(floor), std::abs(pivot)), floor);
    }
    pivots_[first_pivot] = pivot;
    const double inverse = 1 / pivot;
    std::for_each(columns.data, columns.data + columns.rows, [&](double& x) { x *= inverse; });
    return;
  }
  const std::size_t half =
      columns.columns > 8 ? (columns.columns + 7) / 8 * 4 : columns.columns / 2;
  const std::size_t lower = columns.rows - half;
  const Block right{columns.column(half) + half, lower, columns.columns - half, columns.stride};
  eliminate({columns.data, columns.rows, half, columns.stride}, first_pivot);
  subtract_product(right, {columns.data + half, lower, half, columns.stride}, first_pivot);
  eliminate(right, first_pivot + half);
}

void SparseLdl::subtract_product(Block target, Block l, std::size_t first_pivot) {
  constexpr std::size_t kSlice = 192;
  constexpr std::size_t kWorkBetweenPolls = 20'000'000;
  for (std::size_t first = 0; first < l.columns; first += kSlice) {
    const std::size_t depth = std::min(kSlice, l.columns - first);
    kernels::subtract_product(target, {l.column(first), l.rows, depth, l.stride},
                              &pivots_[first_pivot + first], scratch_);
    work_since_poll_ += target.rows * target.columns * depth;
    if (work_since_poll_ > kWorkBetweenPolls) {
      work_since_poll_ = 0;
      poll_();
    }
  }
}

void SparseLdl::solve(std::span<double> vector) {
  for (std::size_t i = 0; i < vector.size(); ++i) {
    ranked_[plan_.rank[i]] = vector[i];
  }
  double* const local = local_.data();
  for (const Front& front : plan_.fronts) {
    const Block l = panel(front);
    std::copy_n(&ranked_[front.first], front.width, local);
    std::fill_n(local + front.width, front.below.size(), 0.0);
    kernels::forward_substitute(l, local);
    for (std::size_t j = 0; j < front.width; ++j) {
      ranked_[front.first + j] = local[j] / pivots_[front.first + j];
    }
    for (std::size_t i = 0; i < front.below.size(); ++i) {
      ranked_[front.below[i]] += local[front.width + i];
    }
  }
  for (auto front = plan_.fronts.rbegin(); front != plan_.fronts.rend(); ++front) {
    std::copy_n(&ranked_[front->first], front->width, local);
    for (std::size_t i = 0; i < front->below.size(); ++i) {
      local[front->width + i] = ranked_[front->below[i]];
    }
    kernels::back_substitute(panel(*front), local);
    std::copy_n(local, front->width, &ranked_[front->first]);
  }
  for (std::size_t i = 0; i < vector.size(); ++i) {
    vector[i] = ranked_[plan_.rank[i]];
  }
}

}  // namespace duelfield
