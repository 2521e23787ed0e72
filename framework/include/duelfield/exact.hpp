// What a C++ game needs for `solver.exact`. exact.h states the contract in full.
#pragma once

#include <duelfield/exact.h>

#include <cstddef>
#include <duelfield/plugin.hpp>
#include <duelfield/rational.hpp>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <vector>

namespace duelfield {

/// Has MatrixBuilder's functions, so that one template can build the payoff with either.
class ExactMatrixBuilder {
 public:
  explicit ExactMatrixBuilder(df_exact_matrix_builder* host) : host_(host) {}

  /// Exact answers have no tolerance, and so need no range.
  void range(const Rational& /*lowest*/, const Rational& /*highest*/) {}
  void constant(const Rational& value) { host_->constant(host_, value.get()); }
  std::size_t table(std::size_t rows, std::size_t columns, const std::vector<Rational>& entries) {
    if (entries.size() != rows * columns) {
      throw std::invalid_argument("a table needs rows * columns entries");
    }
    return host_->table(host_, rows, columns, entries.empty() ? nullptr : entries[0].get());
  }
  void dense(const Rational& weight, std::size_t table, std::size_t first_row = 0,
             std::size_t first_column = 0) {
    host_->dense(host_, weight.get(), table, first_row, first_column);
  }
  void entry(std::size_t row, std::size_t column, const Rational& value) {
    host_->entry(host_, row, column, value.get());
  }
  void comparison(const Rational& weight, const Scores& rows, const Scores& columns) {
    const df_scores row_side = rows.view();
    const df_scores column_side = columns.view();
    host_->comparison(host_, weight.get(), &row_side, &column_side);
  }

 private:
  df_exact_matrix_builder* host_;
};

/// The builder that takes this type of number.
template <class Number>
using MatrixBuilderOf =
    std::conditional_t<std::is_same_v<Number, Rational>, ExactMatrixBuilder, MatrixBuilder>;

/// The game in rational arithmetic.
struct WithExact {
  virtual ~WithExact() = default;
  /// `parameters` are the constructor's. Throws InputError if they make a game that is not
  /// rational.
  virtual void build_exact_payoff(const Value& parameters, ExactMatrixBuilder& matrix) const = 0;
  /// Maximises objective . embed(action). The entries are whole numbers.
  virtual Action exact_response(int player, const std::vector<Rational>& objective) const = 0;
};

/// Besides WithExact, for an embedding that doubles cannot hold.
struct WithExactEmbedding {
  struct Term {
    std::size_t index = 0;
    Rational value;
  };
  virtual ~WithExactEmbedding() = default;
  virtual std::vector<Term> exact_embedding(int player, const Action& action) const = 0;
};

/// Besides WithExact, for a game WithUnboundedActions.
struct WithExactReply {
  virtual ~WithExactReply() = default;
  /// The best reply among all actions to the opponent's marginals. Gives nothing if this game's
  /// window holds every action.
  virtual std::optional<Action> exact_reply(int player,
                                            const std::vector<Rational>& opponent) const = 0;
};

namespace detail {

template <class G>
struct DUELFIELD_DETAIL_HIDDEN ExactBridge {
  template <class Extension, class Body>
  static df_status call(const df_game* game, const df_arithmetic* arithmetic, df_output* out,
                        const Body& body) {
    lent_arithmetic.store(arithmetic, std::memory_order_relaxed);
    if constexpr (std::is_base_of_v<Extension, G>) {
      return guarded(out, [&] { body(Bridge<G>::template as<Extension>(game)); });
    } else {
      return DF_FAULT;
    }
  }
  static std::vector<Rational> numbers(const df_game* game, int player, const df_rational* first) {
    return std::vector<Rational>(first, first + base(game).dimension(player));
  }

  static df_status build_payoff(const df_game* game, const df_arithmetic* arithmetic,
                                const df_value* parameters, df_exact_matrix_builder* host,
                                df_output* out) {
    ExactMatrixBuilder matrix(host);
    return call<WithExact>(game, arithmetic, out, [&](const WithExact& exact) {
      exact.build_exact_payoff(copy(*parameters), matrix);
    });
  }
  static df_status best_response(const df_game* game, const df_arithmetic* arithmetic, int player,
                                 const df_rational* objective, df_output* out) {
    return call<WithExact>(game, arithmetic, out, [&](const WithExact& exact) {
      out->action(out, view(exact.exact_response(player, numbers(game, player, objective))));
    });
  }
  static df_status embed(const df_game* game, const df_arithmetic* arithmetic, int player,
                         df_action action, df_exact_vector_builder* host, df_output* out) {
    return call<WithExactEmbedding>(game, arithmetic, out, [&](const WithExactEmbedding& exact) {
      for (const auto& [index, value] : exact.exact_embedding(player, copy(action))) {
        host->coordinate(host, index, value.get());
      }
    });
  }
  static df_status best_reply(const df_game* game, const df_arithmetic* arithmetic, int player,
                              const df_rational* opponent, df_output* out) {
    return call<WithExactReply>(game, arithmetic, out, [&](const WithExactReply& exact) {
      if (const auto action = exact.exact_reply(player, numbers(game, 1 - player, opponent))) {
        out->action(out, view(*action));
      }
    });
  }

  static const void* find(std::string_view id) {
    static constexpr df_exact kTable{build_payoff, best_response,
                                     std::is_base_of_v<WithExactEmbedding, G> ? embed : nullptr,
                                     std::is_base_of_v<WithExactReply, G> ? best_reply : nullptr};
    return id == DF_EXACT ? &kTable : nullptr;
  }
};

}  // namespace detail
}  // namespace duelfield
