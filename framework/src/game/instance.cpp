#include "game/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <duelfield/detail/marshal.hpp>
#include <functional>

#include "base/limits.hpp"
#include "game/plugin_call.hpp"

namespace duelfield {
namespace {

using detail::view;

class MixtureView {
 public:
  explicit MixtureView(const Mixture& mixture) {
    for (const auto& [probability, action] : mixture) {
      probabilities_.push_back(probability);
      actions_.push_back(view(action));
    }
    view_ = {mixture.size(), probabilities_.data(), actions_.data()};
  }
  const df_mixture* get() const { return &view_; }

 private:
  std::vector<double> probabilities_;
  std::vector<df_action> actions_;
  df_mixture view_{};
};

df_game* create(const df_plugin& plugin, const Value& parameters) {
  PluginCall call(plugin, "create");
  df_game* game = nullptr;
  call.finish_reading(plugin.create(detail::ValueView(parameters).get(), &game, &call));
  return game;
}

double finite(const PluginCall& call, double number) {
  if (!std::isfinite(number)) {
    call.fail("gave a NaN or an infinity");
  }
  return number;
}

template <class Test>
bool is_list_of(const Value& list, const Test& suits) {
  return list.is_list() && std::all_of(list.begin(), list.end(), suits);
}

/// Calls a function that answers with one value. A function left null gives a null value.
template <class Function, class... Arguments>
Value ask(const df_plugin& plugin, const char* name, Function function, Arguments... arguments) {
  if (function == nullptr) {
    return {};
  }
  PluginCall call(plugin, name);
  call.finish(function(arguments..., &call));
  return call.only_value();
}

}  // namespace

Instance::Instance(const df_plugin& plugin, const Value& parameters)
    : Instance(plugin, create(plugin, parameters)) {}

Instance::Instance(const df_plugin& plugin, df_game* owned)
    : plugin_(&plugin), game_(owned, plugin.destroy) {
  std::array<std::size_t, 2> dimension{};
  for (const int player : {0, 1}) {
    dimension[player] = plugin.dimension(owned, player);
    if (dimension[player] == 0) {
      throw PluginError(name(),
                        fmt::format("dimension failed or gave 0 for player {}", player + 1));
    }
    if (dimension[player] > kMaximumDimension) {
      throw InputError(fmt::format("player {}'s dimension is {}, past the limit of {}", player + 1,
                                   dimension[player], kMaximumDimension));
    }
  }
  PluginCall call(plugin, "build_payoff");
  MatrixCollector collector(call, dimension);
  call.finish_reading(plugin.build_payoff(owned, &collector, &call));
  matrix_ = std::make_shared<const PayoffMatrix>(collector.take());
}

template <class Table>
const Table* Instance::table(const char* id) const {
  return plugin_->extension != nullptr
             ? static_cast<const Table*>(plugin_->extension(game_.get(), id))
             : nullptr;
}

bool Instance::offers(const char* extension) const { return table<void>(extension) != nullptr; }

SparseVector Instance::embed(int player, const Action& action) const {
  PluginCall call(*plugin_, "embed");
  call.finish(plugin_->embed(game_.get(), player, view(action), &call));
  return call.embedding(dimension(player));
}

std::vector<double> Instance::marginals(int player, const Mixture& strategy) const {
  std::vector<double> result(dimension(player));
  for (const auto& [probability, action] : strategy) {
    add_scaled(result, probability, embed(player, action));
  }
  return result;
}

Response Instance::best_response(int player, std::span<const double> objective,
                                 double accuracy) const {
  PluginCall call(*plugin_, "best_response");
  double error = 0;
  call.finish(
      plugin_->best_response(game_.get(), player, objective.data(), accuracy, &error, &call));
  if (finite(call, error) < 0) {
    call.fail(fmt::format("gave the negative error bound {}", error));
  }
  return {call.only_action(), error};
}

Value Instance::write_action(int player, const Action& action, PairPool* pool) const {
  PluginCall call(*plugin_, "write_action", pool);
  call.finish(plugin_->write_action(game_.get(), player, view(action), &call));
  return call.only_value();
}

Action Instance::read_action(int player, const Value& written) const {
  PluginCall call(*plugin_, "read_action");
  call.finish_reading(
      plugin_->read_action(game_.get(), player, detail::ValueView(written).get(), &call));
  return call.only_action();
}

std::optional<Polyhedron> Instance::relaxation(int player, const CoordinateSet& kept) const {
  const auto* extension = table<df_relaxation>(DF_RELAXATION);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "relax");
  ConstraintCollector collector(call, dimension(player), kept);
  call.finish(extension->relax(game_.get(), player, &collector, &call));
  return collector.take();
}

std::optional<CoordinateSet> Instance::working_set(int player) const {
  const auto* extension = table<df_working_set>(DF_WORKING_SET);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "guess");
  CoordinateSet used(dimension(player));
  call.finish(extension->guess(game_.get(), player, used.data(), &call));
  return used;
}

std::optional<Action> Instance::best_within(int player, std::span<const std::size_t> coordinates,
                                            std::span<const double> objective) const {
  const auto* extension = table<df_restricted_oracle>(DF_RESTRICTED_ORACLE);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "best_within");
  call.finish(extension->best_within(game_.get(), player, coordinates.size(), coordinates.data(),
                                     objective.data(), &call));
  return call.has_action() ? std::optional(call.only_action()) : std::nullopt;
}

std::optional<Action> Instance::repair(int player, const Action& last,
                                       std::span<const double> scores) const {
  const auto* extension = table<df_repair>(DF_REPAIR);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "repair");
  call.finish(extension->repair(game_.get(), player, view(last), scores.data(), &call));
  return call.has_action() ? std::optional(call.only_action()) : std::nullopt;
}

std::optional<double> Instance::formulation_size(int player, const CoordinateSet& used) const {
  const auto* extension = table<df_formulation>(DF_FORMULATION);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "formulation size");
  double variables = 0;
  call.finish(extension->size(game_.get(), player, used.data(), &variables, &call));
  return variables;
}

std::optional<Polyhedron> Instance::formulation(int player, const CoordinateSet& used,
                                                const CoordinateSet& kept) const {
  const auto* extension = table<df_formulation>(DF_FORMULATION);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "formulate");
  ConstraintCollector collector(call, dimension(player), kept);
  call.finish(extension->formulate(game_.get(), player, used.data(), &collector, &call));
  return collector.take();
}

bool Instance::is_symmetric() const {
  const auto* extension = table<df_symmetry>(DF_SYMMETRY);
  if (extension == nullptr) {
    return false;
  }
  PluginCall call(*plugin_, "is_symmetric");
  int symmetric = 0;
  call.finish(extension->is_symmetric(game_.get(), &symmetric, &call));
  if (symmetric != 0 && dimension(0) != dimension(1)) {
    call.fail("is true, but the players' dimensions differ");
  }
  return symmetric != 0;
}

std::optional<std::vector<std::size_t>> Instance::orbits(int player) const {
  const auto* extension = table<df_orbits>(DF_ORBITS);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "orbits");
  std::vector<std::size_t> least(dimension(player));
  call.finish(extension->orbits(game_.get(), player, least.data(), &call));
  for (std::size_t i = 0; i < least.size(); ++i) {
    if (least[i] > i || least[least[i]] != least[i]) {
      call.fail(fmt::format("gave {} for coordinate {}, which is not the least of an orbit",
                            least[i], i));
    }
  }
  return least;
}

// No entry exceeds its index, so only 0, 1, 2, ... ascends strictly.
bool joins_coordinates(std::span<const std::size_t> least) {
  return std::ranges::adjacent_find(least, std::greater_equal<>()) != least.end();
}

Mixture Instance::spread(int player, const Action& action) const {
  const auto* extension = table<df_orbits>(DF_ORBITS);
  if (extension == nullptr) {
    return {{1.0, action}};
  }
  PluginCall call(*plugin_, "spread");
  MixtureCollector collector(call);
  call.finish(extension->spread(game_.get(), player, view(action), &collector, &call));
  return collector.take();
}

std::optional<std::vector<Action>> Instance::enumerate(int player, std::size_t limit) const {
  const auto* extension = table<df_enumerator>(DF_ENUMERATOR);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "enumerate");
  call.finish(extension->enumerate(game_.get(), player, limit + 1, &call));
  std::vector<Action> actions = call.all_actions();
  if (actions.empty()) {
    call.fail("gave no action");
  }
  return actions.size() <= limit ? std::optional(std::move(actions)) : std::nullopt;
}

std::optional<double> Instance::direct_payoff(const Action& first, const Action& second) const {
  const auto* extension = table<df_direct_payoff>(DF_DIRECT_PAYOFF);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "payoff");
  double payoff = 0;
  call.finish(extension->payoff(game_.get(), view(first), view(second), &payoff, &call));
  return finite(call, payoff);
}

std::optional<Reply> Instance::unbounded_reply(int player, const Mixture& opponent) const {
  const auto* extension = table<df_unbounded>(DF_UNBOUNDED);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "best_reply");
  double payoff = 0;
  call.finish(
      extension->best_reply(game_.get(), player, MixtureView(opponent).get(), &payoff, &call));
  return Reply{call.only_action(), finite(call, payoff), 0};
}

std::optional<Instance> Instance::widened(int player, const Action& action) const {
  const auto* extension = table<df_unbounded>(DF_UNBOUNDED);
  if (extension == nullptr) {
    return std::nullopt;
  }
  PluginCall call(*plugin_, "widen");
  df_game* wider = nullptr;
  call.finish_reading(extension->widen(game_.get(), player, view(action), &wider, &call));
  return wider != nullptr ? std::optional(Instance(*plugin_, wider)) : std::nullopt;
}

Value Instance::views(int player, const Mixture& strategy) const {
  const auto* display = table<df_display>(DF_DISPLAY);
  return display != nullptr ? ask(*plugin_, "views", display->views, game_.get(), player,
                                  MixtureView(strategy).get())
                            : Value();
}

Value Instance::action_text(int player, const Action& action) const {
  const auto* display = table<df_display>(DF_DISPLAY);
  return display != nullptr
             ? ask(*plugin_, "action_text", display->action_text, game_.get(), player, view(action))
             : Value();
}

Value Instance::column_names(int player) const {
  const auto* display = table<df_display>(DF_DISPLAY);
  return display != nullptr
             ? ask(*plugin_, "column_names", display->column_names, game_.get(), player)
             : Value();
}

Value Instance::coordinate_name(int player, std::size_t coordinate) const {
  const auto* extension = table<df_coordinate_names>(DF_COORDINATE_NAMES);
  return extension != nullptr
             ? ask(*plugin_, "coordinate_name", extension->name, game_.get(), player, coordinate)
             : Value();
}

Value Instance::statistics(int player, const Mixture& first, const Mixture& second) const {
  const auto* extension = table<df_statistics>(DF_STATISTICS);
  return extension != nullptr ? ask(*plugin_, "statistics", extension->statistics, game_.get(),
                                    player, MixtureView(first).get(), MixtureView(second).get())
                              : Value();
}

Value Instance::quantity_names(int player) const {
  const auto* extension = table<df_quantities>(DF_QUANTITIES);
  if (extension == nullptr) {
    return {};
  }
  Value listed = ask(*plugin_, "quantity names", extension->names, game_.get(), player);
  if (!listed.contains("title") || !listed["title"].is_text() || !listed.contains("names") ||
      !is_list_of(listed["names"], std::mem_fn(&Value::is_text))) {
    throw PluginError(name(), "quantity names gave no map with a title and a list of texts");
  }
  return listed;
}

Quantity Instance::quantity(int player, std::size_t position) const {
  const auto* extension = table<df_quantities>(DF_QUANTITIES);
  if (extension == nullptr || extension->terms == nullptr) {
    return {};
  }
  PluginCall call(*plugin_, "quantity");
  double constant = 0;
  call.finish(extension->terms(game_.get(), player, position, &constant, &call));
  return {call.embedding(dimension(player)), finite(call, constant)};
}

Value Instance::marginals_table(int player, const Mixture& strategy) const {
  const auto* extension = table<df_quantities>(DF_QUANTITIES);
  if (extension == nullptr) {
    return {};
  }
  Value view = ask(*plugin_, "marginals", extension->marginals, game_.get(), player,
                   MixtureView(strategy).get());
  const auto is_row = [&](const Value& row) {
    return row.size() == view["columns"].size() &&
           is_list_of(row, [](const Value& cell) { return !cell.is_list() && !cell.is_map(); });
  };
  if (!view.is_null() && !(view.contains("columns") && is_row(view["columns"]) &&
                           view.contains("rows") && is_list_of(view["rows"], is_row))) {
    throw PluginError(name(), "marginals gave no table with a cell for each column in each row");
  }
  return view;
}

Value Instance::named_actions(int player) const {
  const auto* extension = table<df_named_actions>(DF_NAMED_ACTIONS);
  return extension != nullptr
             ? ask(*plugin_, "named_actions", extension->named_actions, game_.get(), player)
             : Value();
}

}  // namespace duelfield
