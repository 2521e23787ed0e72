#include "solver/saddle/newton_system.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/ensure.hpp"
#include "solver/cost.hpp"

namespace duelfield {
namespace {

// A leaf adds the square of its length to the matrix. An arc of a flow has up to three entries.
constexpr std::size_t kLongestLeaf = 4;
// A pass over fewer variables takes no longer than handing half of it over.
constexpr std::size_t kVariablesForTwo = 12'000;
// About 2 GB and half a minute for one factorisation.
constexpr std::size_t kLargestFactor = 250'000'000;
constexpr double kMostOperations = 3e11;

/// Infinite if any entry is NaN.
double largest_magnitude(const Stacked& vector) {
  double largest = 0;
  bool is_sound = true;
  for (const double entry : vector) {
    largest = std::max(largest, std::abs(entry));
    is_sound &= !std::isnan(entry);
  }
  return is_sound ? largest : kInfinity;
}

}  // namespace

void NewtonSystem::for_players(const std::function<void(int)>& task) {
  if (form_.variables.size() >= kVariablesForTwo) {
    return second_thread_.run_both(task);
  }
  task(0);
  task(1);
}

void NewtonSystem::apply(const Stacked& point, Stacked& out) {
  out.assign(point.size(), 0.0);
  for (auto entry = form_.payoff.begin(); entry != form_.payoff.end();) {
    const std::uint32_t row = entry->row;
    const double mass = point[row];
    double gain = 0;
    for (; entry != form_.payoff.end() && entry->row == row; ++entry) {
      gain += entry->value * point[entry->column];
      out[entry->column] -= entry->value * mass;
    }
    out[row] += gain;
  }
  const std::size_t first_equation = form_.variables.size();
  const auto constrain = [&](const StandardForm::Entry* entry, const StandardForm::Entry* end) {
    for (; entry != end; ++entry) {
      out[entry->column] -= entry->value * point[first_equation + entry->row];
      out[first_equation + entry->row] -= entry->value * point[entry->column];
    }
  };
  for_players([&](int player) {
    const StandardForm::Entry* const first = second_constraints_.data();
    const StandardForm::Entry* const end = first + second_constraints_.size();
    if (player == 1) {
      return constrain(first, end);
    }
    constrain(form_.constraints.data(), first);
    constrain(end, form_.constraints.data() + form_.constraints.size());
  });
}

NewtonSystem::NewtonSystem(const StandardForm& form, std::function<void()> poll, int threads)
    : form_(form), second_thread_(threads > 1) {
  const auto is_second = [&](const StandardForm::Entry& entry) {
    return form.variables[entry.column].player == 1;
  };
  const auto first = std::ranges::find_if(form.constraints, is_second);
  const auto end = std::find_if_not(first, form.constraints.end(), is_second);
  ensure(std::none_of(end, form.constraints.end(), is_second), "player 2's variables are together");
  second_constraints_ = {first, end};
  if (form.variables.empty()) {
    return;
  }
  poll();
  for (const StandardForm::Variable& variable : form.variables) {
    sign_.push_back(sign_of(variable.player));
  }
  for (const StandardForm::Equation& equation : form.equations) {
    sign_.push_back(sign_of(equation.player));
  }
  diagonal_.resize(sign_.size());
  find_leaves();
  const std::vector<Position> positions = lay_out();
  values_.resize(positions.size());
  reduced_.resize(kept_.size());
  poll();
  Elimination plan = plan_elimination(kept_.size(), positions, long_equations(), poll);
  if (plan.factor_size <= kLargestFactor && plan.operations <= kMostOperations) {
    step_cost_ = cost::kBlocked * plan.operations +
                 cost::kPerEntry * static_cast<double>(plan.factor_size + positions.size());
    ldl_.emplace(std::move(plan), std::move(poll), second_thread_);
  }
}

void NewtonSystem::find_leaves() {
  std::vector<char> pays(form_.variables.size());
  for (const StandardForm::Entry& entry : form_.payoff) {
    pays[entry.row] = pays[entry.column] = 1;
  }
  unknown_.assign(sign_.size(), StandardForm::kAbsent);
  auto next = form_.constraints.begin();
  for (std::uint32_t i = 0; i < sign_.size(); ++i) {
    const auto first = next;
    while (next != form_.constraints.end() && next->column == i) {
      ++next;
    }
    const std::span column(first, next);
    if (i < pays.size() && pays[i] == 0 && !form_.variables[i].free &&
        column.size() <= kLongestLeaf) {
      leaves_[form_.variables[i].player].push_back({i, column});
    } else {
      unknown_[i] = static_cast<std::uint32_t>(kept_.size());
      kept_.push_back(i);
    }
  }
}

std::vector<std::uint32_t> NewtonSystem::long_equations() const {
  // Longer than the equation of a prefix sum, so it ties whole blocks together.
  constexpr std::size_t kLong = 12;
  std::vector<std::size_t> length(form_.equations.size());
  std::vector<std::uint32_t> result;
  for (const auto& [row, column, value] : form_.constraints) {
    if (unknown_[column] != StandardForm::kAbsent && ++length[row] == kLong) {
      result.push_back(unknown_[form_.variables.size() + row]);
    }
  }
  return result;
}

std::vector<Position> NewtonSystem::lay_out() {
  const std::uint32_t* const of_equation = unknown_.data() + form_.variables.size();
  std::vector<Position> positions;
  for (std::uint32_t i = 0; i < kept_.size(); ++i) {
    positions.push_back({i, i});
  }
  values_.resize(kept_.size());
  for (const auto& [row, column, value] : form_.payoff) {
    positions.push_back({unknown_[row], unknown_[column]});
    values_.push_back(-value);
  }
  for (const auto& [row, column, value] : form_.constraints) {
    if (unknown_[column] != StandardForm::kAbsent) {
      positions.push_back({of_equation[row], unknown_[column]});
      values_.push_back(sign_[column] * value);
    }
  }
  for (const int player : {0, 1}) {
    first_product_[player] = positions.size();
    for (const Leaf& leaf : leaves_[player]) {
      for (std::size_t i = 0; i < leaf.column.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
          positions.push_back({of_equation[leaf.column[i].row], of_equation[leaf.column[j].row]});
        }
      }
    }
  }
  return positions;
}

void NewtonSystem::factor(std::span<const double> diagonal, double rho, double delta) {
  for (std::size_t i = 0; i < diagonal_.size(); ++i) {
    diagonal_[i] = i < diagonal.size() ? diagonal[i] + rho : -delta;
  }
  // Elimination only moves a quasi-definite matrix's pivots further from zero.
  std::vector<double>& floors = reduced_;
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    floors[i] = values_[i] = sign_[kept_[i]] * diagonal_[kept_[i]];
  }
  const std::uint32_t* const of_equation = unknown_.data() + form_.variables.size();
  for_players([&](int player) {
    double* product = values_.data() + first_product_[player];
    for (const auto& [variable, column] : leaves_[player]) {
      const double weight = -sign_[variable] / diagonal_[variable];
      for (std::size_t i = 0; i < column.size(); ++i) {
        const double scaled = weight * column[i].value;
        values_[of_equation[column[i].row]] += scaled * column[i].value;
        for (std::size_t j = 0; j < i; ++j) {
          *product++ = scaled * column[j].value;
        }
      }
    }
  });
  ldl_->factor(values_, floors);
}

void NewtonSystem::solve(const Stacked& right_side, Stacked& solution) {
  const std::size_t first_equation = form_.variables.size();
  solution.resize(right_side.size());
  for (const std::uint32_t i : kept_) {
    solution[i] = right_side[i];
  }
  double* const multipliers = solution.data() + first_equation;
  for_players([&](int player) {
    for (const auto& [variable, column] : leaves_[player]) {
      const double share = right_side[variable] / diagonal_[variable];
      for (const StandardForm::Entry& entry : column) {
        multipliers[entry.row] -= entry.value * share;
      }
    }
  });
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    reduced_[i] = sign_[kept_[i]] * solution[kept_[i]];
  }
  ldl_->solve(reduced_);
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    solution[kept_[i]] = reduced_[i];
  }
  for_players([&](int player) {
    for (const auto& [variable, column] : leaves_[player]) {
      double rest = right_side[variable];
      for (const StandardForm::Entry& entry : column) {
        rest -= entry.value * multipliers[entry.row];
      }
      solution[variable] = rest / diagonal_[variable];
    }
  });
}

void NewtonSystem::multiply(const Stacked& vector, Stacked& out) {
  apply(vector, out);
  for_players([&](std::size_t half) {
    for (std::size_t i = half * out.size() / 2; i < (half + 1) * out.size() / 2; ++i) {
      out[i] = diagonal_[i] * vector[i] - out[i];
    }
  });
}

// Generalised conjugate residuals, with the factor as preconditioner. Rounding spoils the factor in
// only a few directions, which this removes where plain refinement would diverge.
double NewtonSystem::refine(const Stacked& right_side, double accuracy, Stacked& solution) {
  const std::size_t size = solution.size();
  multiply(solution, residual_);
  std::transform(right_side.begin(), right_side.end(), residual_.begin(), residual_.begin(),
                 std::minus<>());
  double largest = largest_magnitude(residual_);
  for (std::size_t step = 0; step < corrections_.size() && largest > accuracy; ++step) {
    auto& [change, effect, square] = corrections_[step];
    solve(residual_, change);
    multiply(change, effect);
    for (const Correction& earlier : std::span(corrections_).first(step)) {
      const double overlap =
          kernels::dot(size, effect.data(), earlier.effect.data()) / earlier.square;
      kernels::add_scaled(size, -overlap, earlier.change.data(), change.data());
      kernels::add_scaled(size, -overlap, earlier.effect.data(), effect.data());
    }
    square = kernels::dot(size, effect.data(), effect.data());
    const double length = kernels::dot(size, effect.data(), residual_.data()) / square;
    if (!std::isfinite(length)) {
      break;
    }
    kernels::add_scaled(size, length, change.data(), solution.data());
    kernels::add_scaled(size, -length, effect.data(), residual_.data());
    largest = largest_magnitude(residual_);
  }
  return largest;
}

}  // namespace duelfield
