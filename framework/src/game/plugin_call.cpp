#include "game/plugin_call.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <duelfield/detail/marshal.hpp>
#include <new>

#include "base/limits.hpp"

namespace duelfield {

void canonicalise(SparseVector& vector) {
  const auto by_index = [](const Coordinate& a, const Coordinate& b) { return a.index < b.index; };
  if (!std::is_sorted(vector.begin(), vector.end(), by_index)) {
    std::stable_sort(vector.begin(), vector.end(), by_index);
  }
  std::size_t kept = 0;
  for (const Coordinate& term : vector) {
    if (kept > 0 && vector[kept - 1].index == term.index) {
      vector[kept - 1].value += term.value;
    } else {
      vector[kept++] = term;
    }
  }
  vector.resize(kept);
  std::erase_if(vector, [](const Coordinate& term) { return term.value == 0; });
}

PluginCall::PluginCall(const df_plugin& plugin, const char* function, PairPool* pool)
    : df_output{}, plugin_(plugin), function_(function), pool_(pool) {
  error = [](df_output* self, const char* key, const char* message) {
    auto& call = static_cast<PluginCall&>(*self);
    call.shield([&] {
      call.faults_.push_back({key != nullptr ? key : "", message != nullptr ? message : ""});
    });
  };
  action = [](df_output* self, df_action given) {
    auto& call = static_cast<PluginCall&>(*self);
    call.shield([&] {
      for (const double number : call.actions_.emplace_back(detail::copy(given))) {
        if (!std::isfinite(number)) {
          call.fail("gave an action that holds a NaN or an infinity");
        }
      }
    });
  };
  coordinate = [](df_output* self, std::size_t index, double amount) {
    auto& call = static_cast<PluginCall&>(*self);
    call.shield([&] { call.coordinates_.push_back({index, amount}); });
  };
  value = [](df_output* self, const df_value* given) {
    auto& call = static_cast<PluginCall&>(*self);
    call.shield([&] {
      try {
        call.value_ = given == nullptr        ? Value()
                      : call.pool_ != nullptr ? call.pool_->copy(*given)
                                              : detail::copy(*given);
      } catch (const std::invalid_argument& malformed) {
        call.fail(fmt::format("failed: {}", malformed.what()));
      }
    });
  };
}

void PluginCall::fail(const std::string& message) const {
  throw PluginError(plugin_.name, fmt::format("{} {}", function_, message));
}

void PluginCall::finish(df_status status) const {
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  if (status == DF_NO_MEMORY) {
    throw std::bad_alloc();
  }
  if (status != DF_OK) {
    fail(faults_.empty() ? "failed and gave no reason"
                         : fmt::format("failed: {}", InputError(faults_).what()));
  }
}

void PluginCall::finish_reading(df_status status) const {
  if (status == DF_BAD_INPUT && !failure_) {
    throw faults_.empty() ? InputError(fmt::format("refused by plugin '{}'", plugin_.name))
                          : InputError(faults_);
  }
  finish(status);
}

Action PluginCall::only_action() {
  if (actions_.size() != 1) {
    fail(fmt::format("gave {} actions instead of one", actions_.size()));
  }
  return std::move(actions_.front());
}

Value PluginCall::only_value() const {
  if (!value_) {
    fail("gave no value");
  }
  return *value_;
}

SparseVector PluginCall::embedding(std::size_t dimension) {
  for (const auto& [index, amount] : coordinates_) {
    if (index >= dimension) {
      fail(fmt::format("gave coordinate {}, but the dimension is {}", index, dimension));
    }
    if (!std::isfinite(amount)) {
      fail(fmt::format("gave a NaN or an infinity at coordinate {}", index));
    }
  }
  canonicalise(coordinates_);
  return std::move(coordinates_);
}

template <class Body>
void MatrixCollector::receive(df_matrix_builder* self, const Body& body) {
  auto& collector = static_cast<MatrixCollector&>(*self);
  collector.call_.shield([&] { body(collector); });
}

MatrixCollector::MatrixCollector(PluginCall& call, std::array<std::size_t, 2> dimension)
    : df_matrix_builder{}, call_(call) {
  matrix_.dimension = dimension;
  range = [](df_matrix_builder* self, double lowest, double highest) {
    receive(self, [&](MatrixCollector& to) {
      if (to.finite(lowest) > to.finite(highest)) {
        to.call_.fail(fmt::format("gave the empty range {} to {}", lowest, highest));
      }
      to.matrix_.lowest = lowest;
      to.matrix_.highest = highest;
      to.has_range_ = true;
    });
  };
  constant = [](df_matrix_builder* self, double amount) {
    receive(self, [&](MatrixCollector& to) { to.matrix_.constant += to.finite(amount); });
  };
  table = [](df_matrix_builder* self, std::size_t rows, std::size_t columns, const double* data) {
    std::size_t handle = 0;
    receive(self, [&](MatrixCollector& to) {
      to.count_entries(static_cast<double>(rows) * static_cast<double>(columns));
      std::for_each(data, data + rows * columns, [&](double entry) { to.finite(entry); });
      handle = to.matrix_.tables.size();
      to.matrix_.tables.push_back({{rows, columns}, {data, data + rows * columns}});
    });
    return handle;
  };
  dense = [](df_matrix_builder* self, double weight, std::size_t handle, std::size_t first_row,
             std::size_t first_column) {
    receive(self, [&](MatrixCollector& to) {
      if (handle >= to.matrix_.tables.size()) {
        to.call_.fail(fmt::format("used table {} before storing it", handle));
      }
      to.require_inside(0, first_row, to.matrix_.tables[handle].size[0]);
      to.require_inside(1, first_column, to.matrix_.tables[handle].size[1]);
      if (to.finite(weight) != 0) {
        to.matrix_.dense.push_back({weight, handle, {first_row, first_column}});
      }
    });
  };
  sparse = [](df_matrix_builder* self, std::size_t count, const std::size_t* rows,
              const std::size_t* columns, const double* data) {
    receive(self, [&](MatrixCollector& to) {
      to.count_entries(static_cast<double>(count));
      for (std::size_t i = 0; i < count; ++i) {
        to.require_inside(0, rows[i], 1);
        to.require_inside(1, columns[i], 1);
        if (to.finite(data[i]) != 0) {
          to.matrix_.entries.push_back({{rows[i], columns[i]}, data[i]});
        }
      }
    });
  };
  comparison = [](df_matrix_builder* self, double weight, const df_scores* rows,
                  const df_scores* columns) {
    receive(self, [&](MatrixCollector& to) {
      PayoffMatrix::Comparison block{to.finite(weight), {}};
      block.sides[0] = to.read_side(0, *rows);
      block.sides[1] = to.read_side(1, *columns);
      if (weight != 0) {
        to.matrix_.comparisons.push_back(std::move(block));
      }
    });
  };
}

double MatrixCollector::finite(double number) const {
  if (!std::isfinite(number)) {
    call_.fail("gave a NaN or an infinity");
  }
  return number;
}

void MatrixCollector::require_inside(int player, std::size_t first, std::size_t count) const {
  const std::size_t dimension = matrix_.dimension[player];
  if (first > dimension || count > dimension - first) {
    call_.fail(fmt::format("reaches player {}'s coordinate {}, but the dimension is {}", player + 1,
                           first + count - 1, dimension));
  }
}

void MatrixCollector::count_entries(double count) {
  stored_ += count;
  if (stored_ > static_cast<double>(kMaximumMatrixEntries)) {
    throw InputError(
        fmt::format("the payoff matrix is past the limit of {} entries", kMaximumMatrixEntries));
  }
}

PayoffMatrix::Side MatrixCollector::read_side(int player, const df_scores& side) {
  count_entries(static_cast<double>(side.count));
  if (side.coordinates == nullptr && side.scores == nullptr && side.count > 0) {
    require_inside(player, side.first, side.count);
    return {{}, side.first, side.count};
  }
  std::vector<PayoffMatrix::Scored> result(side.count);
  for (std::size_t i = 0; i < side.count; ++i) {
    result[i] = {side.coordinates != nullptr ? side.coordinates[i] : side.first + i,
                 side.scores != nullptr ? finite(side.scores[i]) : static_cast<double>(i)};
    require_inside(player, result[i].coordinate, 1);
  }
  if (side.scores != nullptr) {
    std::stable_sort(result.begin(), result.end(),
                     [](const auto& a, const auto& b) { return a.score < b.score; });
  }
  return {std::move(result)};
}

PayoffMatrix MatrixCollector::take() {
  if (!has_range_) {
    call_.fail("did not state the payoff range");
  }
  matrix_.index_entries();
  return std::move(matrix_);
}

MixtureCollector::MixtureCollector(PluginCall& call) : df_mixture_builder{}, call_(call) {
  play = [](df_mixture_builder* self, double probability, df_action action) {
    auto& to = static_cast<MixtureCollector&>(*self);
    to.call_.action(&to.call_, action);
    to.call_.shield([&] { to.probabilities_.push_back(probability); });
  };
}

Mixture MixtureCollector::take() {
  Mixture result;
  double total = 0;
  for (Action& action : call_.all_actions()) {
    if (result.size() == probabilities_.size() || !(probabilities_[result.size()] >= 0)) {
      call_.fail("gave an action without a probability of at least 0");
    }
    total += probabilities_[result.size()];
    result.push_back({probabilities_[result.size()], std::move(action)});
  }
  if (!(std::abs(total - 1) < 1e-9)) {
    call_.fail(fmt::format("gave probabilities that sum to {}", total));
  }
  return result;
}

ConstraintCollector::ConstraintCollector(PluginCall& call, std::size_t dimension,
                                         const CoordinateSet& kept)
    : df_constraint_builder{}, call_(call), index_of_(kept.size()) {
  for (std::size_t i = 0; i < kept.size(); ++i) {
    left_out_ += kept[i] == 0 ? 1 : 0;
    index_of_[i] = kept[i] == 0 ? kLeftOut : static_cast<std::uint32_t>(i - left_out_);
  }
  polyhedron_.bounds.resize(dimension - left_out_);
  variables = [](df_constraint_builder* self, std::size_t count) {
    auto& to = static_cast<ConstraintCollector&>(*self);
    const std::size_t first = to.polyhedron_.bounds.size() + to.left_out_;
    to.call_.shield([&] { to.polyhedron_.bounds.insert(to.polyhedron_.bounds.end(), count, {}); });
    return first;
  };
  bounds = [](df_constraint_builder* self, std::size_t variable, double lower, double upper) {
    auto& to = static_cast<ConstraintCollector&>(*self);
    to.call_.shield([&] {
      const Interval range = to.interval(lower, upper);
      if (const std::size_t index = to.known(variable); index != kLeftOut) {
        to.polyhedron_.bounds[index] = range;
      }
    });
  };
  row = [](df_constraint_builder* self, std::size_t count, const std::size_t* indices,
           const double* coefficients, double lower, double upper) {
    auto& to = static_cast<ConstraintCollector&>(*self);
    to.call_.shield([&] {
      SparseVector terms;
      terms.reserve(std::min(count, to.polyhedron_.bounds.size()));
      for (std::size_t i = 0; i < count; ++i) {
        if (!std::isfinite(coefficients[i])) {
          to.call_.fail("gave a coefficient that is a NaN or an infinity");
        }
        if (const std::size_t index = to.known(indices[i]); index != kLeftOut) {
          terms.push_back({index, coefficients[i]});
        }
      }
      canonicalise(terms);
      terms.shrink_to_fit();
      to.polyhedron_.rows.push_back({std::move(terms), to.interval(lower, upper)});
    });
  };
}

Interval ConstraintCollector::interval(double lower, double upper) const {
  if (!(lower <= upper) || lower == kInfinity || upper == -kInfinity) {
    call_.fail(fmt::format("gave the empty range {} to {}", lower, upper));
  }
  return {lower, upper};
}

std::size_t ConstraintCollector::known(std::size_t variable) const {
  if (const std::size_t count = polyhedron_.bounds.size() + left_out_; variable >= count) {
    call_.fail(fmt::format("used variable {}, but there are only {}", variable, count));
  }
  return variable < index_of_.size() ? index_of_[variable] : variable - left_out_;
}

}  // namespace duelfield
