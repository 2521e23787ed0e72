// A coarser game with the same shape. Neighbouring coordinates of a comparison block share a bin,
// and a strategy spreads each bin's mass evenly over them. Bins widen with the score, since a
// difference of one matters most between small scores.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "game/payoff_matrix.hpp"
#include "game/polyhedron.hpp"

namespace duelfield {

class Aggregation {
 public:
  /// A bin that starts at a block's k-th coordinate holds about `growth` * k of them.
  Aggregation(const PayoffMatrix& matrix, const std::array<Polyhedron, 2>& polyhedra,
              double growth);

  const PayoffMatrix& matrix() const { return matrix_; }
  const std::array<Polyhedron, 2>& polyhedra() const { return polyhedra_; }
  /// Whether any bin holds more than one coordinate.
  bool is_coarser() const;
  /// From masses by bin to marginals by coordinate.
  std::vector<double> spread(int player, std::span<const double> masses) const;

 private:
  void make_bins(const PayoffMatrix& matrix, int player, const Polyhedron& polyhedron,
                 double growth);
  void add_constraints(int player, const Polyhedron& polyhedron);
  void add_payoff(std::size_t row, std::size_t column, double value);
  PayoffMatrix::Side binned(int player, const PayoffMatrix::Side& side) const;

  std::array<std::vector<std::size_t>, 2> bin_of_;
  std::array<std::vector<double>, 2> width_;  ///< Of each bin.
  PayoffMatrix matrix_;
  std::array<Polyhedron, 2> polyhedra_;
};

}  // namespace duelfield
