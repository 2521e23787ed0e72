#include "exact/linear_system.hpp"

#include "exact/flint.hpp"

namespace duelfield::exact {
namespace {

class FlintMatrix {
 public:
  FlintMatrix(std::size_t rows, std::size_t columns) {
    fmpq_mat_init(&matrix_, static_cast<slong>(rows), static_cast<slong>(columns));
  }
  FlintMatrix(const FlintMatrix&) = delete;
  FlintMatrix& operator=(const FlintMatrix&) = delete;
  ~FlintMatrix() { fmpq_mat_clear(&matrix_); }

  fmpq_mat_struct* get() { return &matrix_; }
  fmpq* at(std::size_t row, std::size_t column) {
    return fmpq_mat_entry(&matrix_, static_cast<slong>(row), static_cast<slong>(column));
  }

 private:
  fmpq_mat_struct matrix_{};
};

}  // namespace

std::optional<Vector> solve_linear(const Matrix& matrix, const Vector& right) {
  const std::size_t size = matrix.size();
  FlintMatrix system(size, size);
  FlintMatrix known(size, 1);
  FlintMatrix unknown(size, 1);
  for (std::size_t row = 0; row < size; ++row) {
    fmpq_set(known.at(row, 0), raw(right[row]));
    for (std::size_t column = 0; column < size; ++column) {
      fmpq_set(system.at(row, column), raw(matrix[row][column]));
    }
  }
  if (size > 0 && fmpq_mat_solve(unknown.get(), system.get(), known.get()) == 0) {
    return std::nullopt;
  }
  Vector solution(size);
  for (std::size_t row = 0; row < size; ++row) {
    fmpq_swap(raw(solution[row]), unknown.at(row, 0));
  }
  return solution;
}

std::size_t probable_rank(const Matrix& matrix) {
  constexpr ulong kPrime = 1'073'741'789;  // The last below 2^30, where products are fastest.
  if (matrix.empty() || matrix[0].empty()) {
    return 0;
  }
  nmod_mat_struct residues{};
  nmod_mat_init(&residues, static_cast<slong>(matrix.size()), static_cast<slong>(matrix[0].size()),
                kPrime);
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    for (std::size_t column = 0; column < matrix[row].size(); ++column) {
      const fmpq* entry = raw(matrix[row][column]);
      const ulong above = fmpz_fdiv_ui(&entry->num, kPrime);
      const ulong below = fmpz_fdiv_ui(&entry->den, kPrime);
      nmod_mat_entry(&residues, row, column) =
          below <= 1 ? above : nmod_div(above, below, residues.mod);
    }
  }
  const slong rank = nmod_mat_rank(&residues);
  nmod_mat_clear(&residues);
  return static_cast<std::size_t>(rank);
}

}  // namespace duelfield::exact
