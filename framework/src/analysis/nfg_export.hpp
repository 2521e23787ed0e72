// Small games in Gambit's strategic form, for a cross-check with another solver.
#pragma once

#include <cstddef>
#include <string>

#include "game/instance.hpp"

namespace duelfield {

/// Pairs of actions. Such a file is some 20 MB, and more than Gambit solves.
inline constexpr std::size_t kMaximumExportedProfiles = 1'000'000;
inline constexpr std::size_t kMaximumExportedActions = 10'000;

/// The text of an .nfg file in the payoff version, with each action's text as its name. Throws
/// InputError if the game cannot list its actions, or is past a limit.
std::string to_nfg(const Instance& game);

/// Throws as to_nfg would, without computing a payoff.
void require_exportable(const Instance& game);

}  // namespace duelfield
