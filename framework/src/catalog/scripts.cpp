#include "catalog/scripts.hpp"

#include <set>

namespace duelfield {

namespace fs = std::filesystem;

void require_script(const fs::path& script) {
  if (script.extension() != ".py") {
    throw InputError(script.string(),
                     "is no .py file; for a built plugin, name its folder with --plugin-path");
  }
  if (std::error_code ignored; !fs::is_regular_file(script, ignored)) {
    throw InputError(script.string(), "no such file");
  }
  if (!interpreter.load) {
    throw InputError(script.string(),
                     "a game in Python needs the `duelfield` command of the Python package, or "
                     "`python3 -m duelfield`; see docs/python.md");
  }
}

std::vector<Plugin> load_script(const fs::path& script) {
  require_script(script);
  return interpreter.load(fs::absolute(script));
}

void add_scripts(Catalog& catalog, const std::vector<std::string>& scripts) {
  std::set<fs::path> seen;
  for (const std::string& script : scripts) {
    if (seen.insert(fs::weakly_canonical(script)).second) {
      for (const Plugin& plugin : load_script(script)) {
        catalog.add(plugin);
      }
    }
  }
}

std::vector<std::string> command_with(const std::vector<std::string>& scripts) {
  std::vector<std::string> words = scripts.empty() ? scripts : interpreter.command;
  for (const std::string& script : scripts) {
    words.insert(words.end(), {"--plugin", fs::absolute(script).string()});
  }
  return words;
}

}  // namespace duelfield
