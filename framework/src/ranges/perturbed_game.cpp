// A plugin that passes each call on to another. Arrays over the opponent's coordinates are passed
// as they are, since the inner game reads and writes all their entries but the last.
#include "ranges/perturbed_game.hpp"

#include <string_view>

namespace duelfield {
namespace {

struct Perturbed {
  Instance inner;
  int opponent = 0;
  SparseVector bonus;
  df_plugin table{};

  const df_plugin& plugin() const { return inner.plugin(); }
  const df_game* game() const { return inner.handle(); }
  /// The opponent's added coordinate.
  std::size_t unit() const { return inner.dimension(opponent); }
  template <class Table>
  const Table& extension(const char* id) const {
    return *static_cast<const Table*>(plugin().extension(game(), id));
  }
};

const Perturbed& self(const df_game* game) { return *reinterpret_cast<const Perturbed*>(game); }

/// Fixes the added coordinate at 1, and moves the inner game's extra variables up by one for it.
class ShiftedBuilder : public df_constraint_builder {
 public:
  ShiftedBuilder(df_constraint_builder* host, std::size_t unit)
      : df_constraint_builder{add_variables, set_bounds, add_row}, host_(host), unit_(unit) {}

  /// Runs `build` on this builder.
  template <class Build>
  df_status fill(const Build& build) {
    const double one = 1;
    host_->row(host_, 1, &unit_, &one, 1, 1);
    const df_status status = build(this);
    return out_of_memory_ ? DF_NO_MEMORY : status;
  }

 private:
  static ShiftedBuilder& of(df_constraint_builder* base) {
    return static_cast<ShiftedBuilder&>(*base);
  }
  std::size_t shifted(std::size_t variable) const { return variable + (variable >= unit_ ? 1 : 0); }

  static std::size_t add_variables(df_constraint_builder* base, std::size_t count) {
    return of(base).host_->variables(of(base).host_, count) - 1;
  }
  static void set_bounds(df_constraint_builder* base, std::size_t variable, double lower,
                         double upper) {
    of(base).host_->bounds(of(base).host_, of(base).shifted(variable), lower, upper);
  }
  static void add_row(df_constraint_builder* base, std::size_t count, const std::size_t* variables,
                      const double* coefficients, double lower, double upper) {
    ShiftedBuilder& builder = of(base);
    try {
      builder.row_.resize(count);
    } catch (const std::exception&) {  // None may cross the inner plugin's frames.
      builder.out_of_memory_ = true;
      return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      builder.row_[i] = builder.shifted(variables[i]);
    }
    builder.host_->row(builder.host_, count, builder.row_.data(), coefficients, lower, upper);
  }

  df_constraint_builder* host_;
  std::size_t unit_;
  std::vector<std::size_t> row_;
  bool out_of_memory_ = false;
};

template <class Build>
df_status constrain(const Perturbed& game, int player, df_constraint_builder* host,
                    const Build& build) {
  return player == game.opponent ? ShiftedBuilder(host, game.unit()).fill(build) : build(host);
}

void destroy(df_game* game) { delete &self(game); }

std::size_t dimension(const df_game* game, int player) {
  return self(game).inner.dimension(player) + (player == self(game).opponent ? 1 : 0);
}

df_status embed(const df_game* outer, int player, df_action action, df_output* out) {
  const Perturbed& game = self(outer);
  const df_status status = game.plugin().embed(game.game(), player, action, out);
  if (player == game.opponent) {
    out->coordinate(out, game.unit(), 1);
  }
  return status;
}

df_status build_payoff(const df_game* outer, df_matrix_builder* builder, df_output* out) {
  const Perturbed& game = self(outer);
  const df_status status = game.plugin().build_payoff(game.game(), builder, out);
  for (const auto& [index, gain] : game.bonus) {
    std::array<std::size_t, 2> at = {index, index};
    at[game.opponent] = game.unit();
    const double entry = -sign_of(game.opponent) * gain;
    builder->sparse(builder, 1, &at[0], &at[1], &entry);
  }
  return status;
}

df_status best_response(const df_game* game, int player, const double* objective, double accuracy,
                        double* error, df_output* out) {
  return self(game).plugin().best_response(self(game).game(), player, objective, accuracy, error,
                                           out);
}

df_status write_action(const df_game* game, int player, df_action action, df_output* out) {
  return self(game).plugin().write_action(self(game).game(), player, action, out);
}

df_status read_action(const df_game* game, int player, const df_value* written, df_output* out) {
  return self(game).plugin().read_action(self(game).game(), player, written, out);
}

df_status relax(const df_game* outer, int player, df_constraint_builder* host, df_output* out) {
  const Perturbed& game = self(outer);
  return constrain(game, player, host, [&](df_constraint_builder* builder) {
    return game.extension<df_relaxation>(DF_RELAXATION).relax(game.game(), player, builder, out);
  });
}

df_status guess(const df_game* outer, int player, std::uint8_t* used, df_output* out) {
  const Perturbed& game = self(outer);
  if (player == game.opponent) {
    used[game.unit()] = 1;
  }
  return game.extension<df_working_set>(DF_WORKING_SET).guess(game.game(), player, used, out);
}

df_status best_within(const df_game* outer, int player, std::size_t count,
                      const std::size_t* coordinates, const double* objective, df_output* out) {
  const Perturbed& game = self(outer);
  if (player == game.opponent && (count == 0 || coordinates[--count] != game.unit())) {
    return DF_OK;  // Every action uses the added coordinate.
  }
  return game.extension<df_restricted_oracle>(DF_RESTRICTED_ORACLE)
      .best_within(game.game(), player, count, coordinates, objective, out);
}

df_status formulation_size(const df_game* outer, int player, const std::uint8_t* used,
                           double* variables, df_output* out) {
  const Perturbed& game = self(outer);
  return game.extension<df_formulation>(DF_FORMULATION)
      .size(game.game(), player, used, variables, out);
}

df_status formulate(const df_game* outer, int player, const std::uint8_t* used,
                    df_constraint_builder* host, df_output* out) {
  const Perturbed& game = self(outer);
  return constrain(game, player, host, [&](df_constraint_builder* builder) {
    return game.extension<df_formulation>(DF_FORMULATION)
        .formulate(game.game(), player, used, builder, out);
  });
}

const void* extension(const df_game* game, const char* id) {
  static constexpr df_relaxation kRelaxation{relax};
  static constexpr df_working_set kWorkingSet{guess};
  static constexpr df_restricted_oracle kRestrictedOracle{best_within};
  static constexpr df_formulation kFormulation{formulation_size, formulate};
  const std::pair<std::string_view, const void*> tables[] = {
      {DF_RELAXATION, &kRelaxation},
      {DF_WORKING_SET, &kWorkingSet},
      {DF_RESTRICTED_ORACLE, &kRestrictedOracle},
      {DF_FORMULATION, &kFormulation}};
  for (const auto& [name, table] : tables) {
    if (name == id && game != nullptr && self(game).inner.offers(id)) {
      return table;
    }
  }
  return nullptr;
}

}  // namespace

Instance perturbed(const Instance& game, int player, SparseVector bonus) {
  df_plugin table = game.plugin();
  table.create = nullptr;
  table.destroy = destroy;
  table.dimension = dimension;
  table.embed = embed;
  table.build_payoff = build_payoff;
  table.best_response = best_response;
  table.write_action = write_action;
  table.read_action = read_action;
  table.extension = extension;
  // The Instance owns the state, and with it the table that it points to.
  auto* const state = new Perturbed{game, 1 - player, std::move(bonus), table};
  return {state->table, reinterpret_cast<df_game*>(state)};
}

}  // namespace duelfield
