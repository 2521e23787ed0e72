#include "numeric/kernels.hpp"

#include <algorithm>
#include <duelfield/vectorise.hpp>

namespace duelfield::kernels {
namespace {

using Lanes = double __attribute__((vector_size(32), aligned(8), may_alias));
constexpr std::size_t kLanes = 4;

using WideLanes = double __attribute__((vector_size(64), aligned(8), may_alias));

// A tile is three vectors high. With 4 columns its sums fill twelve of AVX2's sixteen registers,
// and with 8 columns twenty-four of AVX-512's thirty-two.
constexpr std::size_t kVectorsPerTile = 3;
// These keep the packed operands of one tile in the first-level cache, and those of a band of rows
// in the second.
constexpr std::size_t kDepth = 192;
constexpr std::size_t kBand = 168;

[[gnu::always_inline]] inline Lanes& lanes_at(double* first) {
  return *reinterpret_cast<Lanes*>(first);
}
[[gnu::always_inline]] inline const Lanes& lanes_at(const double* first) {
  return *reinterpret_cast<const Lanes*>(first);
}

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
        lanes_at(sliver + i) = lanes_at(column + first + i) * factor;
      }
    }
    for (std::size_t i = 0; whole < l.rows && i < height; ++i) {
      sliver[i] = whole + i < l.rows ? factor * column[whole + i] : 0.0;
    }
  }
}

// As a template argument, a vector type would lose its alignment of 8.
template <std::size_t kWidth>
struct VectorOf {
  using Type = Lanes;
};
template <>
struct VectorOf<2 * kLanes> {
  using Type = WideLanes;
};

/// The tile has `kWidth` columns, and its vectors as many lanes.
template <std::size_t kWidth>
[[gnu::always_inline]] inline void subtract_tile(std::size_t depth, const double* a,
                                                 const double* b, Block target) {
  using Vector = typename VectorOf<kWidth>::Type;
  constexpr std::size_t kRows = kVectorsPerTile * kWidth;
  Vector sums[kWidth][kVectorsPerTile] = {};
  for (std::size_t k = 0; k < depth; ++k, a += kRows, b += kWidth) {
    const auto* lanes = reinterpret_cast<const Vector*>(a);
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kWidth; ++j) {
      sums[j][0] += lanes[0] * b[j];
      sums[j][1] += lanes[1] * b[j];
      sums[j][2] += lanes[2] * b[j];
    }
  }
  if (target.rows == kRows && target.columns == kWidth) {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < kWidth; ++j) {
      auto* lanes = reinterpret_cast<Vector*>(target.data + j * target.stride);
      lanes[0] -= sums[j][0];
      lanes[1] -= sums[j][1];
      lanes[2] -= sums[j][2];
    }
    return;
  }
  double spilled[kWidth][kRows];
#pragma GCC unroll 8
  for (std::size_t j = 0; j < kWidth; ++j) {
    auto* lanes = reinterpret_cast<Vector*>(spilled[j]);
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

DUELFIELD_VECTORISED void subtract_narrow_tile(std::size_t depth, const double* a, const double* b,
                                               Block target) {
  subtract_tile<kLanes>(depth, a, b, target);
}

// Where functions are cloned, as in vectorise.hpp, this one is for AVX-512.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
bool has_wide_vectors() { return __builtin_cpu_supports("x86-64-v4") != 0; }
__attribute__((target_clones("arch=x86-64-v4", "default"), optimize("O3", "fp-contract=fast")))
#else
bool has_wide_vectors() { return false; }
#endif
void subtract_wide_tile(std::size_t depth, const double* a, const double* b, Block target) {
  subtract_tile<2 * kLanes>(depth, a, b, target);
}

/// column -= l * factors, on the rows from `first` on. Up to `spare` rows above those may be
/// overwritten, which saves a scalar remainder.
[[gnu::always_inline]] inline void subtract_columns(double* column, Block l, const double* factors,
                                                    std::size_t first, std::size_t spare) {
  std::size_t end = l.rows;
  for (; end >= first + 3 * kLanes; end -= 3 * kLanes) {
    Lanes sums[3] = {};
    const double* source = l.data + end - 3 * kLanes;
    for (std::size_t k = 0; k < l.columns; ++k, source += l.stride) {
      sums[0] += lanes_at(source) * factors[k];
      sums[1] += lanes_at(source + kLanes) * factors[k];
      sums[2] += lanes_at(source + 2 * kLanes) * factors[k];
    }
    lanes_at(column + end - 3 * kLanes) -= sums[0];
    lanes_at(column + end - 2 * kLanes) -= sums[1];
    lanes_at(column + end - kLanes) -= sums[2];
  }
  for (; end > first && end + spare >= first + kLanes; end -= kLanes) {
    Lanes sum = {};
    const double* source = l.data + end - kLanes;
    for (std::size_t k = 0; k < l.columns; ++k, source += l.stride) {
      sum += lanes_at(source) * factors[k];
    }
    lanes_at(column + end - kLanes) -= sum;
  }
  for (; end > first; --end) {
    double sum = 0;
    for (std::size_t k = 0; k < l.columns; ++k) {
      sum += l.data[k * l.stride + end - 1] * factors[k];
    }
    column[end - 1] -= sum;
  }
}

/// Works in place, where packing would cost more than it saves. At most kDepth deep.
DUELFIELD_VECTORISED void subtract_small_product(Block target, Block l, const double* pivots,
                                                 std::size_t first_row) {
  double factors[kDepth];
  for (std::size_t j = 0; j < target.columns && j < target.rows; ++j) {
    for (std::size_t k = 0; k < l.columns; ++k) {
      factors[k] = l.data[k * l.stride + j] * pivots[k];
    }
    const std::size_t first = j > first_row ? j : first_row;
    subtract_columns(target.data + j * target.stride, l, factors, first, first - first_row);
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

// Both substitutions take four columns at a time, and so pass over the vector a quarter as often.
DUELFIELD_VECTORISED void forward_substitute(Block l, double* __restrict vector) {
  std::size_t j = 0;
  for (; j + 4 <= l.columns; j += 4) {
    const double* a = l.data + j * l.stride;
    const double* b = a + l.stride;
    const double* c = b + l.stride;
    const double* d = c + l.stride;
    const double w = vector[j];
    const double x = vector[j + 1] -= w * a[j + 1];
    const double y = vector[j + 2] -= w * a[j + 2] + x * b[j + 2];
    const double z = vector[j + 3] -= w * a[j + 3] + x * b[j + 3] + y * c[j + 3];
    std::size_t i = j + 4;
    for (; i + kLanes <= l.rows; i += kLanes) {
      lanes_at(vector + i) -=
          (lanes_at(a + i) * w + lanes_at(b + i) * x) + (lanes_at(c + i) * y + lanes_at(d + i) * z);
    }
    for (std::size_t rest = 0; rest < kLanes - 1 && i < l.rows; ++rest, ++i) {
      vector[i] -= (a[i] * w + b[i] * x) + (c[i] * y + d[i] * z);
    }
  }
  for (; j < l.columns; ++j) {
    const double* __restrict column = l.data + j * l.stride;
    const double known = vector[j];
    for (std::size_t i = j + 1; i < l.rows; ++i) {
      vector[i] -= known * column[i];
    }
  }
}

DUELFIELD_VECTORISED void back_substitute(Block l, double* vector) {
  std::size_t j = l.columns;
  while (j % 4 != 0) {
    --j;
    vector[j] -= dot_in_lanes(l.rows - j - 1, l.data + j * l.stride + j + 1, vector + j + 1);
  }
  while (j > 0) {
    j -= 4;
    const double* a = l.data + j * l.stride;
    Lanes sums[4] = {};
    double totals[4] = {};
    std::size_t i = j + 4;
    for (; i + kLanes <= l.rows; i += kLanes) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        sums[k] += lanes_at(a + k * l.stride + i) * lanes_at(vector + i);
      }
    }
    for (std::size_t rest = 0; rest < kLanes - 1 && i < l.rows; ++rest, ++i) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        totals[k] += a[k * l.stride + i] * vector[i];
      }
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) {
      totals[k] =
          vector[j + k] - (totals[k] + (sums[k][0] + sums[k][1]) + (sums[k][2] + sums[k][3]));
    }
    const double* b = a + l.stride;
    const double* c = b + l.stride;
    const double z = totals[3];
    const double y = totals[2] - c[j + 3] * z;
    const double x = totals[1] - b[j + 3] * z - b[j + 2] * y;
    lanes_at(vector + j) = Lanes{totals[0] - a[j + 3] * z - a[j + 2] * y - a[j + 1] * x, x, y, z};
  }
}

DUELFIELD_VECTORISED void eliminate(Block panel, double* pivots) {
  double factors[kWidestDirectPanel];
  for (std::size_t j = 0; j < panel.columns; ++j) {
    double* const column = panel.data + j * panel.stride;
    for (std::size_t k = 0; k < j; ++k) {
      factors[k] = panel.data[k * panel.stride + j] * pivots[k];
    }
    subtract_columns(column, {panel.data, panel.rows, j, panel.stride}, factors, j, j);
    const double floor = pivots[j];
    double pivot = column[j];
    if (!(pivot / floor >= 1)) {
      pivot =
          __builtin_copysign(__builtin_fmax(__builtin_fabs(floor), __builtin_fabs(pivot)), floor);
    }
    pivots[j] = pivot;
    const double inverse = 1 / pivot;
    std::size_t end = panel.rows;
    for (; end > j && end >= kLanes; end -= kLanes) {
      lanes_at(column + end - kLanes) *= inverse;
    }
    for (; end > j; --end) {
      column[end - 1] *= inverse;
    }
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

Tile best_tile() { return has_wide_vectors() ? Tile::kWide : Tile::kNarrow; }

void subtract_product(Block target, Block l, const double* pivots, std::size_t first_row,
                      std::vector<double>& scratch, Tile tile) {
  constexpr std::size_t kTooThinToPack = 3;
  constexpr std::size_t kTooSmallToPack = 24;
  const std::size_t width = tile == Tile::kWide ? 2 * kLanes : kLanes;
  const std::size_t height = kVectorsPerTile * width;
  const auto subtract = tile == Tile::kWide ? subtract_wide_tile : subtract_narrow_tile;
  for (std::size_t first = 0; first < l.columns; first += kDepth) {
    const std::size_t depth = std::min(kDepth, l.columns - first);
    if (std::min(depth, target.columns) <= kTooThinToPack || target.rows <= kTooSmallToPack) {
      subtract_small_product(target, {l.column(first), target.rows, depth, l.stride},
                             pivots + first, first_row);
      continue;
    }
    scratch.resize(std::max(scratch.size(), (kBand + round_up(target.columns, width)) * depth));
    double* const a = scratch.data();
    double* const b = a + kBand * depth;
    pack({l.column(first), target.columns, depth, l.stride}, width, pivots + first, b);
    for (std::size_t top = first_row; top < target.rows; top += kBand) {
      const std::size_t end = std::min(top + kBand, target.rows);
      pack({l.column(first) + top, end - top, depth, l.stride}, height, nullptr, a);
      for (std::size_t j = 0; j < std::min(target.columns, end); j += width) {
        for (std::size_t i = top + (j > top ? (j - top) / height * height : 0); i < end;
             i += height) {
          subtract(depth, a + (i - top) * depth, b + j * depth,
                   {target.column(j) + i, std::min(height, end - i),
                    std::min(width, target.columns - j), target.stride});
        }
      }
    }
  }
}

}  // namespace duelfield::kernels
