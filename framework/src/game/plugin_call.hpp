// The host's side of one call into a plugin: it collects the answers and checks them.
#pragma once

#include <duelfield/extensions.h>

#include <cstdint>
#include <duelfield/strategy.hpp>
#include <duelfield/value.hpp>
#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "game/pair_pool.hpp"
#include "game/payoff_matrix.hpp"
#include "game/polyhedron.hpp"

namespace duelfield {

class PluginCall : public df_output {
 public:
  /// `function` names the call in messages. Its value is copied through `pool`, if there is one.
  PluginCall(const df_plugin& plugin, const char* function, PairPool* pool = nullptr);

  /// Throws PluginError unless the call succeeded.
  void finish(df_status status) const;
  /// Like finish, for calls that judge the user's input and so may throw InputError.
  void finish_reading(df_status status) const;
  [[noreturn]] void fail(const std::string& message) const;

  bool has_action() const { return !actions_.empty(); }
  Action only_action();
  Value only_value() const;
  std::vector<Action> all_actions() { return std::move(actions_); }
  /// Sorted, with repeats summed and zeros dropped.
  SparseVector embedding(std::size_t dimension);

  /// Runs a callback's body. No exception may cross the plugin's frames, so finish rethrows it.
  template <class Body>
  void shield(const Body& body) noexcept {
    try {
      if (!failure_) {
        body();
      }
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

 private:
  const df_plugin& plugin_;
  const char* function_;
  PairPool* pool_;
  std::exception_ptr failure_;
  std::vector<Fault> faults_;
  std::vector<Action> actions_;
  SparseVector coordinates_;
  std::optional<Value> value_;
};

/// Sorts by index, sums repeats and drops zeros.
void canonicalise(SparseVector& vector);

class MatrixCollector : public df_matrix_builder {
 public:
  MatrixCollector(PluginCall& call, std::array<std::size_t, 2> dimension);
  PayoffMatrix take();

 private:
  template <class Body>
  static void receive(df_matrix_builder* self, const Body& body);
  double finite(double number) const;
  void require_inside(int player, std::size_t first, std::size_t count) const;
  void count_entries(double count);
  PayoffMatrix::Side read_side(int player, const df_scores& side);

  PluginCall& call_;
  PayoffMatrix matrix_;
  double stored_ = 0;
  bool has_range_ = false;
};

class MixtureCollector : public df_mixture_builder {
 public:
  explicit MixtureCollector(PluginCall& call);
  Mixture take();

 private:
  PluginCall& call_;
  std::vector<double> probabilities_;
};

class ConstraintCollector : public df_constraint_builder {
 public:
  /// Unless `kept` is empty, the other coordinates are taken as zero and left out.
  ConstraintCollector(PluginCall& call, std::size_t dimension, const CoordinateSet& kept);
  Polyhedron take() { return std::move(polyhedron_); }

 private:
  Interval interval(double lower, double upper) const;
  /// The variable's index in the polyhedron, or kLeftOut.
  std::size_t known(std::size_t variable) const;

  static constexpr std::uint32_t kLeftOut = UINT32_MAX;

  PluginCall& call_;
  std::vector<std::uint32_t> index_of_;  ///< By coordinate; empty if all are kept.
  std::size_t left_out_ = 0;
  Polyhedron polyhedron_;
};

}  // namespace duelfield
