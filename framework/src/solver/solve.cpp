#include "solver/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "game/parameters.hpp"
#include "solver/automatic.hpp"
#include "solver/column_generation.hpp"
#include "solver/double_oracle.hpp"
#include "solver/ellipsoid/ellipsoid.hpp"
#include "solver/marginal_solver.hpp"
#include "solver/search.hpp"

namespace duelfield {
namespace {

// A game over endless actions may have no equilibrium, and then no window is wide enough.
constexpr int kMostWidenings = 40;

struct MethodEntry {
  Method method;
  const char* name;
  void (*run)(Search&);
  const char* extension = nullptr;  ///< What the game must offer, if anything.
  const char* extension_in_words = nullptr;
};

constexpr std::array kMethods{
    MethodEntry{Method::kAuto, "auto", automatic},
    MethodEntry{Method::kRelaxAndCut, "relax_and_cut", relax_and_cut, DF_RELAXATION,
                "a relaxation"},
    MethodEntry{Method::kExtendedFormulation, "extended_formulation", extended_formulation,
                DF_FORMULATION, "an exact formulation"},
    MethodEntry{Method::kColumnGeneration, "column_generation", column_generation},
    MethodEntry{Method::kDoubleOracle, "double_oracle", double_oracle},
    MethodEntry{Method::kEllipsoid, "ellipsoid", ellipsoid},
};

constexpr std::array kStatuses{
    std::pair{Status::kOptimal, "optimal"}, std::pair{Status::kStalled, "stalled"},
    std::pair{Status::kTimeLimit, "time_limit"}, std::pair{Status::kInterrupted, "interrupted"}};

const MethodEntry& entry_of(Method method) {
  for (const MethodEntry& entry : kMethods) {
    if (entry.method == method) {
      return entry;
    }
  }
  throw InputError("solver.method", "is no known method");
}

bool applies(const MethodEntry& entry, const Instance& game) {
  return entry.extension == nullptr || game.offers(entry.extension);
}

}  // namespace

const char* name_of(Method method) { return entry_of(method).name; }

const char* name_of(Status status) {
  for (const auto& [known, name] : kStatuses) {
    if (known == status) {
      return name;
    }
  }
  return "unknown";
}

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (const MethodEntry& entry : kMethods) {
    names.emplace_back(entry.name);
  }
  return names;
}

std::optional<Method> method_named(std::string_view name) {
  for (const MethodEntry& entry : kMethods) {
    if (entry.name == name) {
      return entry.method;
    }
  }
  return std::nullopt;
}

std::optional<Status> status_named(std::string_view name) {
  for (const auto& [status, known] : kStatuses) {
    if (known == name) {
      return status;
    }
  }
  return std::nullopt;
}

void check_options(const Instance& game, const Options& options) {
  Faults faults;
  if (!(options.tolerance > 0) || !std::isfinite(options.tolerance)) {
    faults.add("solver.tolerance", fmt::format("must be above 0, got {}", options.tolerance));
  }
  if (options.time_limit_seconds && !(*options.time_limit_seconds >= 0)) {
    faults.add("solver.time_limit",
               fmt::format("must be at least 0, got {}", *options.time_limit_seconds));
  }
  if (options.threads < 1) {
    faults.add("solver.threads", fmt::format("must be at least 1, got {}", options.threads));
  }
  if (const MethodEntry& entry = entry_of(options.method); !applies(entry, game)) {
    faults.add("solver.method",
               fmt::format("{} needs {}, which the game '{}' does not offer; use auto", entry.name,
                           entry.extension_in_words, game.name()));
  }
  if (const std::size_t dimension = std::max(game.dimension(0), game.dimension(1));
      options.method == Method::kEllipsoid && dimension > kMaximumEllipsoidDimension) {
    faults.add("solver.method",
               fmt::format("ellipsoid is a reference for tiny games, and this game's dimension of "
                           "{} is past its limit of {}; use auto",
                           dimension, kMaximumEllipsoidDimension));
  }
  faults.throw_if_any();
}

Result solve(const Instance& game, const Options& options, const Start& start,
             const Tracer& /*tracer*/) {
  check_options(game, options);
  Search search(game, options, start);
  try {
    int widenings = 0;
    do {
      entry_of(options.method).run(search);
    } while (search.solved() && !search.certified() && widenings++ < kMostWidenings &&
             search.widen());
  } catch (const SearchStopped&) {
    // The search knows why, and still holds its best certified strategies.
  }
  return search.result();
}

Result solve(const df_plugin& plugin, const Value& parameters, const Options& options) {
  return solve(Instance(plugin, resolve_parameters(plugin, parameters)), options);
}

Result solve(const df_plugin& plugin, const Value& parameters, const Options& options,
             const std::array<std::vector<Play>, 2>& start) {
  const Instance game(plugin, resolve_parameters(plugin, parameters));
  return solve(game, options, read_start(game, start));
}

}  // namespace duelfield
