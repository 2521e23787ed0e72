#include "python_plugin.hpp"

#include <algorithm>
#include <array>
#include <duelfield/exact.hpp>
#include <utility>

#include "conversions.hpp"
#include "exact/arithmetic.hpp"
#include "game/declarations.hpp"

namespace duelfield::python {
namespace {

/// Python games that can be in use at one moment, over all threads.
constexpr std::size_t kSlots = 256;
std::array<PythonPlugin*, kSlots> slots{};

const char* text_or_null(const Value& text) {
  return text.is_text() ? text.spelling().c_str() : nullptr;
}

df_parameter to_parameter(const Value& declared) {
  const auto count = [&](const char* key) {
    return static_cast<std::uint32_t>(declared[key].index(UINT32_MAX));
  };
  return {text_or_null(declared["name"]),
          text_or_null(declared["help"]),
          static_cast<std::int32_t>(count("type")),
          count("depth"),
          count("flags"),
          declared["minimum"].number(),
          declared["maximum"].number(),
          count("minimum_length"),
          count("maximum_length"),
          text_or_null(declared["choices"]),
          text_or_null(declared["default"])};
}

}  // namespace

void Raised::keep(const py::error_already_set& error) {
  if (!first) {
    first = std::current_exception();
    is_interrupt = error.matches(PyExc_KeyboardInterrupt);
  }
}

/// Runs Python code, and turns what it raises into what the bridge reports.
///
/// After Ctrl-C nothing is answered but write_action, which the result needs. The refusal is
/// DF_NO_MEMORY: the one status on which a solve drops its methods and keeps its certified answer.
template <class Call>
auto PythonPlugin::enter(std::string_view method, const Call& call) {
  const bool may_refuse = method == "create" || method == "resolve" || method == "read_action" ||
                          method == "build_payoff" || method == "build_exact_payoff" ||
                          method == "widen";
  const std::lock_guard turn(turn_);
  const py::gil_scoped_acquire gil;
  while (!raised_.is_interrupt || method == "write_action") {
    try {
      return call();
    } catch (const py::error_already_set& error) {
      if (may_refuse && error.matches(from_package("_errors", "InputError"))) {
        throw InputError(py::str(error.value().attr("key")),
                         py::str(error.value().attr("message")));
      }
      const bool is_first = !raised_.first;
      raised_.keep(error);
      if (!is_first || !raised_.is_interrupt) {
        throw std::runtime_error(
            py::str(from_package("_errors", "account_of")(error.value(), error.trace())));
      }
    }
  }
  throw std::bad_alloc();
}

/// It has every extension, and the plugin offers those that the Python class defines.
class PythonPlugin::PythonGame final : public Game,
                                       public WithRelaxation,
                                       public WithWorkingSet,
                                       public WithRestrictedOracle,
                                       public WithRepair,
                                       public WithFormulation,
                                       public WithSymmetry,
                                       public WithOrbits,
                                       public WithEnumerator,
                                       public WithDirectPayoff,
                                       public WithUnboundedActions,
                                       public WithDisplay,
                                       public WithCoordinateNames,
                                       public WithStatistics,
                                       public WithQuantities,
                                       public WithNamedActions,
                                       public WithExact {
  template <class Read, class... Arguments>
  auto ask(const char* method, const Read& read, const Arguments&... arguments) const {
    return owner_.enter(method,
                        [&] { return read(adapter_.attr(method)(argument(arguments)...)); });
  }

 public:
  /// `adapter` is a GameAdapter. Needs the GIL.
  PythonGame(PythonPlugin& owner, py::handle adapter)
      : owner_(owner), adapter_(py::reinterpret_borrow<py::object>(adapter)) {
    for (const int player : {0, 1}) {
      dimensions_[player] = to_count(item(adapter.attr("dimensions"), player));
    }
  }
  ~PythonGame() override {
    const py::gil_scoped_acquire gil;
    adapter_ = py::object();
  }

  std::size_t dimension(int player) const override { return dimensions_[player]; }
  SparseVector embed(int player, const Action& action) const override {
    return ask("embed", to_terms, player, action);
  }
  void build_payoff(MatrixBuilder& matrix) const override {
    ask("build_payoff", [&](py::handle built) { replay(built, matrix); });
  }
  Response best_response(int player, const std::vector<double>& objective,
                         double accuracy) const override {
    const auto read = [](py::handle answer) {
      return Response{to_numbers(item(answer, 0)), to_number(item(answer, 1))};
    };
    return ask("best_response", read, player, objective, accuracy);
  }
  Value write_action(int player, const Action& action) const override {
    return ask("write_action", to_tree, player, action);
  }
  Action read_action(int player, const Value& written) const override {
    return ask("read_action", to_numbers, player, written);
  }

  void relax(int player, ConstraintBuilder& constraints) const override {
    const auto read = [&](py::handle built) { replay(built, constraints); };
    ask("relax", read, player);
  }
  std::vector<bool> likely_coordinates(int player) const override {
    const std::vector<double> mask = ask("likely_coordinates", to_numbers, player);
    return {mask.begin(), mask.end()};
  }
  std::optional<Action> best_within(int player, const SparseVector& objective) const override {
    std::vector<double> coordinates;
    std::vector<double> gains;
    for (const auto& [index, gain] : objective) {
      coordinates.push_back(static_cast<double>(index));
      gains.push_back(gain);
    }
    return ask("best_within", to_action_if_any, player, coordinates, gains);
  }
  std::optional<Action> repair(int player, const Action& last,
                               const double* scores) const override {
    return ask("repair", to_action_if_any, player, last, std::span(scores, dimension(player)));
  }
  double formulation_size(int player, const std::vector<bool>& used) const override {
    return ask("formulation_size", to_number, player, used);
  }
  void formulate(int player, const std::vector<bool>& used,
                 ConstraintBuilder& constraints) const override {
    const auto read = [&](py::handle built) { replay(built, constraints); };
    ask("formulate", read, player, used);
  }
  bool is_symmetric() const override { return ask("is_symmetric", to_tree).boolean(); }
  std::vector<std::size_t> orbits(int player) const override {
    return ask("orbits", to_indices, player);
  }
  Mixture spread(int player, const Action& action) const override {
    const auto read = [](py::handle plays) {
      Mixture mixture;
      for (const py::handle play : plays) {
        mixture.push_back({to_number(item(play, 0)), to_numbers(item(play, 1))});
      }
      return mixture;
    };
    return ask("spread", read, player, action);
  }
  std::vector<Action> enumerate(int player, std::size_t limit) const override {
    const auto read = [](py::handle listed) {
      std::vector<Action> actions;
      for (const py::handle action : listed) {
        actions.push_back(to_numbers(action));
      }
      return actions;
    };
    return ask("actions", read, player, limit);
  }
  double payoff(const Action& first, const Action& second) const override {
    return ask("payoff", to_number, first, second);
  }
  WithUnboundedActions::Reply best_reply(int player, const Mixture& opponent) const override {
    const auto read = [](py::handle answer) {
      return WithUnboundedActions::Reply{to_numbers(item(answer, 0)), to_number(item(answer, 1))};
    };
    return ask("best_reply", read, player, opponent);
  }
  std::unique_ptr<Game> widen(int player, const Action& action) const override {
    const auto read = [&](py::handle wider) {
      return wider.is_none() ? nullptr : std::make_unique<PythonGame>(owner_, wider);
    };
    return ask("widen", read, player, action);
  }
  Value views(int player, const Mixture& strategy) const override {
    return ask("views", to_tree, player, strategy);
  }
  Value action_text(int player, const Action& action) const override {
    return ask("action_text", to_tree, player, action);
  }
  Value column_names(int player) const override { return ask("column_names", to_tree, player); }
  std::string coordinate_name(int player, std::size_t coordinate) const override {
    return ask("coordinate_name", to_tree, player, coordinate).text();
  }
  Value statistics(int player, const Mixture& first, const Mixture& second) const override {
    return ask("statistics", to_tree, player, first, second);
  }
  QuantityNames quantity_names(int player) const override {
    const Value listed = ask("quantity_names", to_tree, player);
    return {listed["title"].text(), listed["names"].texts()};
  }
  WithQuantities::Quantity quantity(int player, std::size_t position) const override {
    const auto read = [](py::handle answer) {
      return WithQuantities::Quantity{to_terms(answer), to_number(item(answer, 2))};
    };
    return ask("quantity", read, player, position);
  }
  Value marginals_table(int player, const Mixture& strategy) const override {
    return ask("marginals_table", to_tree, player, strategy);
  }
  Value named_actions(int player) const override { return ask("named_actions", to_tree, player); }
  void build_exact_payoff(const Value& parameters, ExactMatrixBuilder& matrix) const override {
    owner_.enter("build_exact_payoff", [&] {
      replay(adapter_.attr("build_exact_payoff")(owner_.received(parameters)), matrix);
    });
  }
  Action exact_response(int player, const std::vector<Rational>& objective) const override {
    Value digits = Value::list();
    for (const Rational& gain : objective) {
      digits.push_back(exact::fraction_text(gain));
    }
    return ask("exact_response", to_numbers, player, digits);
  }

 private:
  PythonPlugin& owner_;
  py::object adapter_;
  std::array<std::size_t, 2> dimensions_{};
};

/// The ABI tells three functions nothing of which plugin they serve, so each slot has its own.
struct PythonPlugin::Entries {
  using Bridge = detail::Bridge<PythonGame>;

  decltype(df_plugin::create) create_entry;
  decltype(df_plugin::extension) extension_entry;
  df_resolve resolve_entry;

  [[gnu::noinline]] static df_status create(PythonPlugin& self, const df_value* parameters,
                                            df_game** game, df_output* out) {
    return detail::guarded(out, [&] {
      *game = detail::handle(self.enter("create", [&] {
        return new PythonGame(
            self, self.adapter_.attr("create")(self.received(detail::copy(*parameters))));
      }));
    });
  }

  [[gnu::noinline]] static df_status resolve(PythonPlugin& self, const df_value* parameters,
                                             df_output* out) {
    return detail::guarded(out, [&] {
      detail::send(out, self.enter("resolve", [&] {
        return to_tree(self.adapter_.attr("resolve")(self.received(detail::copy(*parameters))));
      }));
    });
  }

  [[gnu::noinline]] static const void* extension(const PythonPlugin& self, const char* id) {
    if (!self.offers(id)) {
      return nullptr;
    }
    return std::string_view(id) == DF_RESOLVE ? &of(self.slot_).resolve_entry
                                              : Bridge::extension(nullptr, id);
  }

  template <std::size_t Slot>
  static constexpr Entries make() {
    return {[](const df_value* parameters, df_game** game, df_output* out) {
              return create(*slots[Slot], parameters, game, out);
            },
            [](const df_game*, const char* id) { return extension(*slots[Slot], id); },
            {[](const df_value* parameters, df_output* out) {
              return resolve(*slots[Slot], parameters, out);
            }}};
  }

  template <std::size_t... Slots>
  static std::array<Entries, kSlots> make_all(std::index_sequence<Slots...> /*slots*/) {
    return {make<Slots>()...};
  }

  static const Entries& of(std::size_t slot) {
    static const std::array<Entries, kSlots> all = make_all(std::make_index_sequence<kSlots>());
    return all[slot];
  }
};

PythonPlugin::PythonPlugin(py::object adapter, Raised& raised)
    : adapter_(std::move(adapter)),
      raised_(raised),
      file_(py::bytes(adapter_.attr("file"))),
      declaration_(to_value(adapter_.attr("declaration"))) {
  for (const Value& declared : declaration_["parameters"]) {
    parameters_.push_back(to_parameter(declared));
  }
  slot_ = static_cast<std::size_t>(std::ranges::find(slots, nullptr) - slots.begin());
  if (slot_ == kSlots) {
    throw InputError("more than " + std::to_string(kSlots) + " Python games are in use at once");
  }
  using Bridge = Entries::Bridge;
  table_ = {DF_ABI_VERSION,
            0,
            text_or_null(declaration_["name"]),
            text_or_null(declaration_["version"]),
            text_or_null(declaration_["summary"]),
            text_or_null(declaration_["rules"]),
            parameters_.size(),
            parameters_.data(),
            Entries::of(slot_).create_entry,
            Bridge::destroy,
            Bridge::dimension,
            Bridge::embed,
            Bridge::build_payoff,
            Bridge::best_response,
            Bridge::write_action,
            Bridge::read_action,
            Entries::of(slot_).extension_entry};
  check_declarations(table_, declaration_["name"].text());
  slots[slot_] = this;
}

bool PythonPlugin::offers(std::string_view extension) const {
  return std::ranges::any_of(declaration_["extensions"],
                             [&](const Value& name) { return name.spelling() == extension; });
}

py::object PythonPlugin::received(const Value& parameters) const {
  return to_python(parameters, offers(DF_EXACT));
}

PythonPlugin::~PythonPlugin() { slots[slot_] = nullptr; }

}  // namespace duelfield::python
