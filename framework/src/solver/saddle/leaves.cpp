#include "solver/saddle/leaves.hpp"

#include <duelfield/vectorise.hpp>

namespace duelfield {
namespace {

using Run = Leaves::Run;

// So that a run's numbers fit a buffer in the first-level cache.
constexpr std::size_t kLongestRun = 256;

bool continues(const Run& run, std::uint32_t variable,
               std::span<const StandardForm::Entry> column) {
  bool fits = variable == run.variable + run.count && column.size() == run.length &&
              run.count < kLongestRun;
  for (std::size_t i = 0; fits && i < column.size(); ++i) {
    const std::uint32_t moved = column[i].row - run.rows[i];
    fits = column[i].value == run.values[i] &&
           (run.count == 1 ? moved <= 1 : moved == run.count * run.strides[i]);
  }
  return fits;
}

/// Adds factor * numbers[k] to sums[k * stride].
[[gnu::always_inline]] inline void add_strided(std::size_t count, double factor,
                                               const double* __restrict numbers, int stride,
                                               double* __restrict sums) {
  if (stride == 1) {
    for (std::size_t k = 0; k < count; ++k) {
      sums[k] += factor * numbers[k];
    }
    return;
  }
  constexpr std::size_t kParts = 4;
  double parts[kParts] = {};
  std::size_t k = 0;
  for (; k + kParts <= count; k += kParts) {
    for (std::size_t part = 0; part < kParts; ++part) {
      parts[part] += numbers[k + part];
    }
  }
  double total = (parts[0] + parts[1]) + (parts[2] + parts[3]);
  for (; k < count; ++k) {
    total += numbers[k];
  }
  *sums += factor * total;
}

// A vectorised function cannot inline the library's, so these take plain pointers.

DUELFIELD_VECTORISED void square_runs(const Run* run, const Run* end, double factor,
                                      const double* weights, double* sums,
                                      double* __restrict products) {
  for (; run != end; ++run) {
    const double* const own = weights + run->variable;
    const std::size_t count = run->count;
    for (std::size_t i = 0; i < run->length; ++i) {
      const double scaled = factor * run->values[i];
      add_strided(count, scaled * run->values[i], own, run->strides[i], sums + run->rows[i]);
      for (std::size_t j = 0; j < i; ++j, products += count) {
        const double both = scaled * run->values[j];
        for (std::size_t k = 0; k < count; ++k) {
          products[k] = both * own[k];
        }
      }
    }
  }
}

DUELFIELD_VECTORISED void subtract_runs(const Run* run, const Run* end, const double* weights,
                                        const double* by_variable, double* by_equation) {
  double weighted[kLongestRun];
  for (; run != end; ++run) {
    const double* own = by_variable + run->variable;
    const std::size_t count = run->count;
    if (weights != nullptr) {
      const double* const scales = weights + run->variable;
      for (std::size_t k = 0; k < count; ++k) {
        weighted[k] = scales[k] * own[k];
      }
      own = weighted;
    }
    for (std::size_t i = 0; i < run->length; ++i) {
      add_strided(count, -run->values[i], own, run->strides[i], by_equation + run->rows[i]);
    }
  }
}

DUELFIELD_VECTORISED void substitute_runs(const Run* run, const Run* end, const double* weights,
                                          const double* by_variable, const double* by_equation,
                                          double* out) {
  for (; run != end; ++run) {
    const std::size_t count = run->count;
    const std::size_t first = run->variable;
    double common = 0;
    for (std::size_t i = 0; i < run->length; ++i) {
      common += run->strides[i] == 0 ? run->values[i] * by_equation[run->rows[i]] : 0;
    }
    for (std::size_t k = first; k < first + count; ++k) {
      out[k] = by_variable[k] - common;
    }
    for (std::size_t i = 0; i < run->length; ++i) {
      if (run->strides[i] == 1) {
        add_strided(count, -run->values[i], by_equation + run->rows[i], 1, out + first);
      }
    }
    for (std::size_t k = first; weights != nullptr && k < first + count; ++k) {
      out[k] *= weights[k];
    }
  }
}

}  // namespace

void Leaves::add(std::uint32_t variable, std::span<const StandardForm::Entry> column) {
  if (!runs_.empty() && continues(runs_.back(), variable, column)) {
    Run& run = runs_.back();
    for (std::size_t i = 0; i < column.size(); ++i) {
      run.strides[i] = column[i].row != run.rows[i] ? 1 : 0;
    }
    ++run.count;
    return;
  }
  Run& run = runs_.emplace_back();
  run.variable = variable;
  for (const StandardForm::Entry& entry : column) {
    run.rows[run.length] = entry.row;
    run.values[run.length++] = entry.value;
  }
}

void Leaves::lay_out(std::uint32_t first, std::vector<Position>& positions) const {
  for (const Run& run : runs_) {
    for (std::size_t i = 0; i < run.length; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        for (std::uint32_t k = 0; k < run.count; ++k) {
          positions.push_back(
              {first + run.rows[i] + k * run.strides[i], first + run.rows[j] + k * run.strides[j]});
        }
      }
    }
  }
}

void Leaves::square(double factor, const double* weights, double* sums, double* products) const {
  square_runs(runs_.data(), runs_.data() + runs_.size(), factor, weights, sums, products);
}

void Leaves::subtract_product(const double* weights, const double* by_variable,
                              double* by_equation) const {
  subtract_runs(runs_.data(), runs_.data() + runs_.size(), weights, by_variable, by_equation);
}

void Leaves::substitute(const double* weights, const double* by_variable, const double* by_equation,
                        double* out) const {
  substitute_runs(runs_.data(), runs_.data() + runs_.size(), weights, by_variable, by_equation,
                  out);
}

}  // namespace duelfield
