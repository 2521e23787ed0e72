#pragma once

#include <duelfield/plugin.h>

#include <filesystem>

namespace duelfield {

/// A loaded plugin. Libraries are never unloaded, so `table` lasts as long as the process.
struct Plugin {
  const df_plugin* table = nullptr;
  std::filesystem::path library;  ///< Absolute.
};

/// Loads one library into this process and checks its table with check_declarations.
/// Throws PluginError, naming the file.
Plugin load_plugin(const std::filesystem::path& library);

/// Throws PluginError if the loader has merged static variables of the plugin's game class with
/// those of a class of the same name in a library loaded before, as GCC asks it to by default.
void require_own_statics(const Plugin& plugin);

}  // namespace duelfield
