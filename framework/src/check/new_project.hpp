// A standalone CMake project for a plugin of the user's own.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace duelfield::check {

/// Writes a project for a game called `name`, and returns the names of its files. The game is a
/// copy of `original`, a bundled game or an example, or else the starter. Throws InputError, with
/// nothing written, for a bad name or if one of the files exists.
std::vector<std::string> write_project(const std::string& name, const std::filesystem::path& folder,
                                       const std::optional<std::string>& original = std::nullopt);

}  // namespace duelfield::check
