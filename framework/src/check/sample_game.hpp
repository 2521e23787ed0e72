#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "check/suite.hpp"
#include "formats/reading.hpp"

namespace duelfield::check {

/// Hears what was read from the data files of a config.
using OnRead = std::function<void(const std::vector<Reading>&)>;

/// The game to check a plugin on: that of `config`, or else of the plugin's example config, or else
/// its defaults, with `key=value` overrides. The config is read as `solve` reads it. Throws
/// InputError with each fault's file and line.
Sample sample_game(const Plugin& plugin, std::optional<std::filesystem::path> config,
                   const std::vector<std::string>& overrides, const OnRead& on_read);

}  // namespace duelfield::check
