#pragma once

#include <array>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "solver/saddle/interior_point.hpp"

namespace duelfield {

/// An equilibrium of a bilinear game over two polyhedra. It is a proposal: it bounds nothing.
struct SaddlePoint {
  std::array<std::vector<double>, 2> marginals;
  double value = 0;  ///< x' M y, without the matrix's constant.
  double error = 0;  ///< The largest of the gap and the residuals, in units of the scale.
};

class SaddleProblem {
 public:
  struct Run {
    int steps = 0;
    int inexact_steps = 0;
    const char* ending = "";
  };

  /// Lays the problem out, which is quick beside solving it. `poll` may throw.
  SaddleProblem(const PayoffMatrix& matrix, const std::array<Polyhedron, 2>& polyhedra,
                std::function<void()> poll, int threads = 1);
  SaddleProblem(const SaddleProblem&) = delete;
  SaddleProblem& operator=(const SaddleProblem&) = delete;

  std::size_t variables() const { return form_.variables.size(); }
  std::size_t equations() const { return form_.equations.size(); }
  /// See cost.hpp. Infinite if the problem is too large, and then nothing else may be called.
  double step_cost() const { return system_.step_cost(); }
  /// Goes on from the last call, towards an error of `accuracy`. Throws MethodFailure if not even
  /// the start is sound.
  Run run(double accuracy);
  /// The best point met. It lies near the centre of the optimal face, where it is likeliest to be a
  /// mixture of real actions.
  SaddlePoint point() const;

 private:
  double scale_;
  std::function<void()> poll_;
  StandardForm form_;
  NewtonSystem system_;
  std::optional<InteriorPoint> method_;
  InteriorPoint::Iterate best_;
  double accuracy_ = 0;
  double least_error_ = kInfinity;
  double least_stray_mass_ = kInfinity;
};

}  // namespace duelfield
