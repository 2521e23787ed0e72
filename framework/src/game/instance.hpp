#pragma once

#include <duelfield/extensions.h>

#include <duelfield/strategy.hpp>
#include <duelfield/value.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "game/pair_pool.hpp"
#include "game/payoff_matrix.hpp"
#include "game/polyhedron.hpp"

namespace duelfield {

/// A best reply to a mixed strategy. `payoff` is what player 1 then receives.
struct Reply {
  Action action;
  double payoff = 0;
  double error = 0;  ///< No reply does better for the replying player by more than this.
};

/// constant + terms . marginals
struct Quantity {
  SparseVector terms;
  double constant = 0;
};

/// One game, as the framework sees it. Every answer of the plugin is checked here, and a breach of
/// the ABI throws PluginError. Copies share the plugin's state.
class Instance {
 public:
  /// `parameters` come from resolve_parameters. Throws InputError if the plugin refuses them.
  Instance(const df_plugin& plugin, const Value& parameters);
  /// Takes over a game that the plugin has made.
  Instance(const df_plugin& plugin, df_game* owned);

  const df_plugin& plugin() const { return *plugin_; }
  /// For a plugin that wraps this game, and whose own Instance checks the answers.
  const df_game* handle() const { return game_.get(); }
  std::string name() const { return plugin_->name; }
  bool is_thread_safe() const { return (plugin_->flags & DF_PLUGIN_THREAD_SAFE) != 0; }
  /// Whether the game offers an extension, such as DF_RELAXATION.
  bool offers(const char* extension) const;

  std::size_t dimension(int player) const { return matrix_->dimension[player]; }
  const PayoffMatrix& matrix() const { return *matrix_; }
  double scale() const { return matrix_->scale(); }
  /// Sorted by index, without zeros.
  SparseVector embed(int player, const Action& action) const;
  std::vector<double> marginals(int player, const Mixture& strategy) const;
  Response best_response(int player, std::span<const double> objective, double accuracy) const;
  Value write_action(int player, const Action& action, PairPool* pool = nullptr) const;
  /// Throws InputError for an illegal action.
  Action read_action(int player, const Value& written) const;

  // Extensions. Each gives nothing, or a null value, where the game does not offer it.
  /// Unless `kept` is empty, a polyhedron is over those coordinates alone, numbered in order.
  std::optional<Polyhedron> relaxation(int player, const CoordinateSet& kept = {}) const;
  std::optional<CoordinateSet> working_set(int player) const;
  /// Also nothing if no action keeps to `coordinates`, which ascend.
  std::optional<Action> best_within(int player, std::span<const std::size_t> coordinates,
                                    std::span<const double> objective) const;
  std::optional<Action> repair(int player, const Action& last,
                               std::span<const double> scores) const;
  std::optional<double> formulation_size(int player, const CoordinateSet& used) const;
  std::optional<Polyhedron> formulation(int player, const CoordinateSet& used,
                                        const CoordinateSet& kept = {}) const;
  bool is_symmetric() const;
  /// For each coordinate, the least coordinate of its orbit.
  std::optional<std::vector<std::size_t>> orbits(int player) const;
  /// Without orbits, the action alone.
  Mixture spread(int player, const Action& action) const;
  /// Also nothing if the player has more than `limit` actions.
  std::optional<std::vector<Action>> enumerate(int player, std::size_t limit) const;
  std::optional<double> direct_payoff(const Action& first, const Action& second) const;
  std::optional<Reply> unbounded_reply(int player, const Mixture& opponent) const;
  /// Also nothing if the embedding covers `action` already.
  std::optional<Instance> widened(int player, const Action& action) const;
  Value views(int player, const Mixture& strategy) const;
  Value action_text(int player, const Action& action) const;
  Value column_names(int player) const;
  Value coordinate_name(int player, std::size_t coordinate) const;
  Value statistics(int player, const Mixture& first, const Mixture& second) const;
  Value named_actions(int player) const;
  /// {title, names}
  Value quantity_names(int player) const;
  /// Of the name at that position.
  Quantity quantity(int player, std::size_t position) const;
  /// A table view whose rows all have a scalar for each column.
  Value marginals_table(int player, const Mixture& strategy) const;

 private:
  template <class Table>
  const Table* table(const char* id) const;

  const df_plugin* plugin_;
  std::shared_ptr<df_game> game_;
  std::shared_ptr<const PayoffMatrix> matrix_;
};

/// Whether any of Instance::orbits has two coordinates.
bool joins_coordinates(std::span<const std::size_t> least);

}  // namespace duelfield
