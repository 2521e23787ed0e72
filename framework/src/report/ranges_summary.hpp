#pragma once

#include <duelfield/ranges.hpp>
#include <string>

namespace duelfield {

/// A table for each player, and what is proved.
std::string ranges_summary(const std::string& game_name, const Ranges& ranges);

}  // namespace duelfield
