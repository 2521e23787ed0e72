#include "solver/methods.hpp"

#include <array>

#include "solver/column_generation.hpp"
#include "solver/double_oracle.hpp"
#include "solver/ellipsoid/ellipsoid.hpp"
#include "solver/learning/learnt_relaxation.hpp"
#include "solver/marginals/herding.hpp"
#include "solver/marginals/offered_polyhedra.hpp"

namespace duelfield {
namespace {

bool always(const Instance& /*game*/) { return true; }
bool never(const Instance& /*game*/) { return false; }
bool with_comparisons(const Instance& game) { return !game.matrix().comparisons.empty(); }
bool without_relaxation(const Instance& game) { return !game.offers(DF_RELAXATION); }

constexpr std::array kMethods{
    MethodEntry{Method::kAuto, "auto", nullptr, never},
    MethodEntry{Method::kRelaxAndCut, "relax_and_cut", relax_and_cut, always, DF_RELAXATION,
                "a relaxation"},
    MethodEntry{Method::kExtendedFormulation, "extended_formulation", extended_formulation, always,
                DF_FORMULATION, "an exact formulation"},
    MethodEntry{Method::kColumnGeneration, "column_generation", column_generation, always},
    MethodEntry{Method::kLearntRelaxation, "learnt_relaxation", learnt_relaxation,
                without_relaxation},
    MethodEntry{Method::kHerding, "herding", herding, with_comparisons, DF_RELAXATION,
                "a relaxation"},
    MethodEntry{Method::kDoubleOracle, "double_oracle", double_oracle, always},
    MethodEntry{Method::kEllipsoid, "ellipsoid", ellipsoid, never},
};

}  // namespace

std::span<const MethodEntry> methods() { return kMethods; }

}  // namespace duelfield
