// Games written in Python. A script is code, so only the user can name one, with --plugin: no
// config, result or folder of plugins can.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "catalog/catalog.hpp"

namespace duelfield {

struct Interpreter {
  /// The words that start Duelfield's command line in it.
  std::vector<std::string> command;
  /// Runs a script, and gives its games, which last as long as the process.
  std::function<std::vector<Plugin>(const std::filesystem::path&)> load;
};

/// The Python package sets it once. The program has none.
inline Interpreter interpreter;

/// Throws InputError if there is no such file, or no interpreter.
void require_script(const std::filesystem::path& script);

/// Throws as require_script, and PluginError if the script fails or has no game.
std::vector<Plugin> load_script(const std::filesystem::path& script);

void add_scripts(Catalog& catalog, const std::vector<std::string>& scripts);

/// The words that start the command line with these scripts, from any folder. Empty without any.
std::vector<std::string> command_with(const std::vector<std::string>& scripts);

}  // namespace duelfield
