#pragma once

#include <cstddef>
#include <duelfield/strategy.hpp>
#include <functional>
#include <vector>

namespace duelfield {

/// Subtracts multiples of rows from each other while that shortens them, which keeps their span.
/// It mostly finds the rows that a person would have written. They are sorted, with indices below
/// `size`, and end with a largest entry of 1. Returns the work done, in multiplications.
double sparsify(std::vector<SparseVector>& rows, std::size_t size,
                const std::function<void()>& poll);

}  // namespace duelfield
