#include "catalog/catalog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <duelfield/error.hpp>
#include <set>

#include "base/names.hpp"
#include "system/host.hpp"
#include "system/process.hpp"

namespace duelfield {
namespace {

namespace fs = std::filesystem;

constexpr double kLongestLoadSeconds = 10;

fs::path bundled_folder() {
  return program_path().parent_path().parent_path() / "lib" / "duelfield" / "plugins";
}

std::vector<fs::path> libraries_in(const fs::path& folder) {
  std::vector<fs::path> libraries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().extension() == ".so") {
      libraries.push_back(entry->path());
    }
  }
  std::sort(libraries.begin(), libraries.end());
  return libraries;
}

/// Loading runs a library's own code, and a truncated file faults inside the loader. So a stranger
/// is first loaded in a child process, where a crash or a hang costs nothing.
void try_in_child(const fs::path& library) {
  const ProcessResult trial = run_function(
      [&](const auto& send) {
        try {
          load_plugin(library);
        } catch (const PluginError&) {
          // Harmless, and about to be found again.
        }
        send("survived");
        return 0;
      },
      {kLongestLoadSeconds, {}});
  if (!trial.succeeded() || trial.output.empty()) {
    throw PluginError(library.string(), "while loading, it " + ending_text(trial));
  }
}

std::string likely_name(const fs::path& library) {
  const std::string stem = library.stem().string();
  return stem.starts_with("lib") ? stem.substr(3) : stem;
}

}  // namespace

fs::path program_path() {
  return host_process.program.empty() ? fs::read_symlink("/proc/self/exe") : host_process.program;
}

fs::path shared_folder() { return program_path().parent_path().parent_path() / "share/duelfield"; }

std::vector<fs::path> plugin_folders(const std::vector<std::string>& named) {
  std::vector<fs::path> folders = {bundled_folder()};
  const auto add = [&](std::string_view list, bool must_exist) {
    // An empty entry does not mean the current folder, as it would in PATH.
    for (std::size_t start = 0; start < list.size();) {
      std::error_code error;
      const bool is_whole = start == 0 && fs::is_directory(list, error);
      const std::string_view entry =
          list.substr(start, is_whole ? list.size() : list.find(':', start) - start);
      start += entry.size() + 1;
      if (fs::is_directory(entry, error)) {
        folders.push_back(fs::absolute(entry));
      } else if (must_exist && !entry.empty()) {
        throw InputError("--plugin-path", fmt::format("'{}' is not a folder", entry));
      }
    }
  };
  for (const std::string& list : named) {
    add(list, true);
  }
  if (const char* list = std::getenv("DUELFIELD_PLUGIN_PATH")) {
    add(list, false);
  }
  return folders;
}

Catalog::Catalog(const std::vector<fs::path>& folders) {
  const fs::path bundled = bundled_folder();
  std::set<fs::path> seen;
  for (const fs::path& folder : folders) {
    for (const fs::path& library : libraries_in(folder)) {
      std::error_code error;
      if (const fs::path real = fs::canonical(library, error);
          !error && !seen.insert(real).second) {
        continue;
      }
      try {
        if (folder != bundled) {
          try_in_child(library);
        }
        const Plugin plugin = load_plugin(library);
        if (folder != bundled) {
          require_own_statics(plugin);
        }
        add(plugin);
      } catch (const PluginError& failure) {
        problems_.push_back({likely_name(library), failure});
      }
    }
  }
}

/// Where two libraries claim one name, neither is used: either choice could be the wrong game.
void Catalog::add(const Plugin& plugin) {
  const std::string name = plugin.table->name;
  const auto [first, is_new] = claims_.emplace(name, plugin);
  if (is_new) {
    const auto is_later = [&](const Plugin& other) { return other.table->name > name; };
    plugins_.insert(std::ranges::find_if(plugins_, is_later), plugin);
  } else if (first->second.table != plugin.table) {  // Hard links load as one library.
    std::erase_if(plugins_, [&](const Plugin& other) { return other.table->name == name; });
    const std::string message =
        fmt::format("two libraries have this name, {} and {}; remove or rename one",
                    first->second.library.string(), plugin.library.string());
    problems_.push_back({name, PluginError(name, message)});
  }
}

const Plugin& Catalog::find(const std::string& name) const {
  std::vector<std::string> names;
  for (const Plugin& plugin : plugins_) {
    if (plugin.table->name == name) {
      return plugin;
    }
    names.emplace_back(plugin.table->name);
  }
  for (const Problem& problem : problems_) {
    if (problem.name == name) {
      throw problem.error;
    }
  }
  const char* hint = nearest_name(name, names) ? "" : ", or add its folder with --plugin-path";
  throw InputError(unknown_name("game", name, names) + hint);
}

}  // namespace duelfield
