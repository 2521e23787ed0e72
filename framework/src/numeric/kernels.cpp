#include "numeric/kernels.hpp"

#include <algorithm>
#include <duelfield/vectorise.hpp>

namespace duelfield::kernels {
namespace {

using Lanes = double __attribute__((vector_size(32), aligned(8), may_alias));
constexpr std::size_t kLanes = 4;

// A tile of 12 by 4 sums fills twelve of AVX2's sixteen registers, and leaves four for operands.
constexpr std::size_t kTileRows = 12;
constexpr std::size_t kTileColumns = 4;
// Keeps the packed operands of one tile in the first-level cache.
constexpr std::size_t kDepth = 192;

/// Copies rows of `l`, times `factors` if given, into slivers of `height` rows each, in whole
/// lanes.
DUELFIELD_VECTORISED void pack(Block l, std::size_t height, const double* factors, double* packed) {
  const std::size_t whole = l.rows / height * height;
  for (std::size_t k = 0; k < l.columns; ++k) {
    const double factor = factors != nullptr ? factors[k] : 1.0;
    const double* column = l.data + k * l.stride;
    double* sliver = packed + k * height;
    for (std::size_t first = 0; first < whole; first += height, sliver += height * l.columns) {
      for (std::size_t i = 0; i < height; i += kLanes) {
        *reinterpret_cast<Lanes*>(sliver + i) =
            *reinterpret_cast<const Lanes*>(column + first + i) * factor;
      }
    }
    for (std::size_t i = 0; whole < l.rows && i < height; ++i) {
      sliver[i] = whole + i < l.rows ? factor * column[whole + i] : 0.0;
    }
  }
}

DUELFIELD_VECTORISED void subtract_tile(std::size_t depth, const double* a, const double* b,
                                        Block target) {
  Lanes sums[kTileColumns][3] = {};
  for (std::size_t k = 0; k < depth; ++k, a += kTileRows, b += kTileColumns) {
    const auto* lanes = reinterpret_cast<const Lanes*>(a);
#pragma GCC unroll 4
    for (std::size_t j = 0; j < kTileColumns; ++j) {
      sums[j][0] += lanes[0] * b[j];
      sums[j][1] += lanes[1] * b[j];
      sums[j][2] += lanes[2] * b[j];
    }
  }
  if (target.rows == kTileRows && target.columns == kTileColumns) {
#pragma GCC unroll 4
    for (std::size_t j = 0; j < kTileColumns; ++j) {
      auto* lanes = reinterpret_cast<Lanes*>(target.data + j * target.stride);
      lanes[0] -= sums[j][0];
      lanes[1] -= sums[j][1];
      lanes[2] -= sums[j][2];
    }
    return;
  }
  double spilled[kTileColumns][kTileRows];
#pragma GCC unroll 4
  for (std::size_t j = 0; j < kTileColumns; ++j) {
    auto* lanes = reinterpret_cast<Lanes*>(spilled[j]);
    lanes[0] = sums[j][0];
    lanes[1] = sums[j][1];
    lanes[2] = sums[j][2];
  }
  for (std::size_t j = 0; j < target.columns; ++j) {
    for (std::size_t i = 0; i < target.rows; ++i) {
      target.data[j * target.stride + i] -= spilled[j][i];
    }
  }
}

DUELFIELD_VECTORISED void subtract_thin_product(Block target, Block l, const double* pivots) {
  for (std::size_t j = 0; j < target.columns; ++j) {
    double* __restrict column = target.data + j * target.stride;
    for (std::size_t k = 0; k < l.columns; ++k) {
      const double* __restrict source = l.data + k * l.stride;
      const double factor = source[j] * pivots[k];
      for (std::size_t i = j; i < target.rows; ++i) {
        column[i] -= factor * source[i];
      }
    }
  }
}

[[gnu::always_inline]] inline double dot_in_lanes(std::size_t size, const double* a,
                                                  const double* b) {
  Lanes even = {};
  Lanes odd = {};
  std::size_t i = 0;
  for (; i + 2 * kLanes <= size; i += 2 * kLanes) {
    const auto* left = reinterpret_cast<const Lanes*>(a + i);
    const auto* right = reinterpret_cast<const Lanes*>(b + i);
    even += left[0] * right[0];
    odd += left[1] * right[1];
  }
  even += odd;
  double sum = (even[0] + even[1]) + (even[2] + even[3]);
  for (; i < size; ++i) {
    sum += a[i] * b[i];
  }
  return sum;
}

std::size_t round_up(std::size_t size, std::size_t unit) { return (size + unit - 1) / unit * unit; }

}  // namespace

DUELFIELD_VECTORISED double dot(std::size_t size, const double* a, const double* b) {
  return dot_in_lanes(size, a, b);
}

DUELFIELD_VECTORISED void forward_substitute(Block l, double* __restrict vector) {
  for (std::size_t j = 0; j < l.columns; ++j) {
    const double* __restrict column = l.data + j * l.stride;
    const double known = vector[j];
    for (std::size_t i = j + 1; i < l.rows; ++i) {
      vector[i] -= known * column[i];
    }
  }
}

DUELFIELD_VECTORISED void back_substitute(Block l, double* vector) {
  for (std::size_t j = l.columns; j-- > 0;) {
    vector[j] -= dot_in_lanes(l.rows - j - 1, l.data + j * l.stride + j + 1, vector + j + 1);
  }
}

DUELFIELD_VECTORISED void add_scaled(std::size_t size, double factor,
                                     const double* __restrict source, double* __restrict target) {
  for (std::size_t i = 0; i < size; ++i) {
    target[i] += factor * source[i];
  }
}

DUELFIELD_VECTORISED void rotate(std::size_t size, double cosine, double sine, double* __restrict a,
                                 double* __restrict b) {
  for (std::size_t i = 0; i < size; ++i) {
    const double upper = a[i];
    a[i] = cosine * upper + sine * b[i];
    b[i] = cosine * b[i] - sine * upper;
  }
}

void subtract_product(Block target, Block l, const double* pivots, std::vector<double>& scratch) {
  constexpr std::size_t kTooThinToPack = 3;
  if (l.columns <= kTooThinToPack || target.columns <= kTooThinToPack) {
    return subtract_thin_product(target, l, pivots);
  }
  const std::size_t padded_rows = round_up(target.rows, kTileRows);
  const std::size_t padded_columns = round_up(target.columns, kTileColumns);
  for (std::size_t first = 0; first < l.columns; first += kDepth) {
    const std::size_t depth = std::min(kDepth, l.columns - first);
    scratch.resize(std::max(scratch.size(), (padded_rows + padded_columns) * depth));
    double* const a = scratch.data();
    double* const b = a + padded_rows * depth;
    pack({l.column(first), target.rows, depth, l.stride}, kTileRows, nullptr, a);
    pack({l.column(first), target.columns, depth, l.stride}, kTileColumns, pivots + first, b);
    for (std::size_t j = 0; j < target.columns; j += kTileColumns) {
      for (std::size_t i = j / kTileRows * kTileRows; i < target.rows; i += kTileRows) {
        subtract_tile(depth, a + i * depth, b + j * depth,
                      {target.column(j) + i, std::min(kTileRows, target.rows - i),
                       std::min(kTileColumns, target.columns - j), target.stride});
      }
    }
  }
}

}  // namespace duelfield::kernels
