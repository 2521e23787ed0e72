// The games on offer. A plugin is native code, so libraries come only from the program's own
// install and from folders that the user names: never from the current folder, a config or a
// result.
#pragma once

#include <duelfield/error.hpp>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "catalog/library.hpp"

namespace duelfield {

/// The program, with links resolved. Its prefix is two levels up.
std::filesystem::path program_path();

/// The install's share/duelfield, which holds the example configs and the sources of the games.
std::filesystem::path shared_folder();

/// The bundled plugins' folder, then `named` (from --plugin-path), then DUELFIELD_PLUGIN_PATH; all
/// absolute. Throws InputError if a folder of `named` does not exist.
std::vector<std::filesystem::path> plugin_folders(const std::vector<std::string>& named = {});

class Catalog {
 public:
  /// A library that cannot be used, or a name that two libraries claim.
  struct Problem {
    std::string name;  ///< The game's, or else the library's without `lib` and `.so`.
    PluginError error;
  };

  /// Loads every *.so directly in the folders. A broken one becomes a Problem. Call it before
  /// starting any thread.
  explicit Catalog(const std::vector<std::filesystem::path>& folders = plugin_folders());
  /// Just this one, for check-plugin.
  explicit Catalog(const Plugin& plugin) : plugins_{plugin} {}

  /// Sorted by name.
  const std::vector<Plugin>& plugins() const { return plugins_; }
  const std::vector<Problem>& problems() const { return problems_; }

  /// Throws PluginError if that game has a Problem, and InputError, with the nearest name, if there
  /// is no such game.
  const Plugin& find(const std::string& name) const;

  void add(const Plugin& plugin);

 private:
  std::vector<Plugin> plugins_;
  std::vector<Problem> problems_;
  std::map<std::string, Plugin> claims_;  ///< The first library to give each name.
};

}  // namespace duelfield
