#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "base/names.hpp"
#include "catalog/catalog.hpp"
#include "check/new_project.hpp"
#include "cli/command.hpp"
#include "system/output.hpp"
#include "system/shell.hpp"

namespace duelfield {
namespace {

namespace fs = std::filesystem;

/// How to call this program from any folder.
std::string program_word() {
  const char* path = std::getenv("PATH");
  for (std::string_view rest = path != nullptr ? path : ""; !rest.empty();) {
    const std::string_view folder = rest.substr(0, rest.find(':'));
    const fs::path candidate = fs::path(folder) / "duelfield";
    if (std::error_code ignored; fs::is_regular_file(candidate, ignored)) {
      if (candidate.is_absolute() && fs::equivalent(candidate, program_path(), ignored)) {
        return "duelfield";
      }
      break;
    }
    rest.remove_prefix(std::min(rest.size(), folder.size() + 1));
  }
  return shell_word(program_path().string());
}

ExitCode new_plugin(const Arguments& arguments) {
  const std::string& name = arguments.text("NAME");
  const std::string& folder = arguments.text("DIR");
  const std::vector<std::string> files = check::write_project(name, folder, arguments.find("from"));
  print(
      fmt::format("Wrote {3}.\nTo build, check and solve:\n\n"
                  "  cd {1}\n"
                  "  cmake -S . -B build\n"
                  "  cmake --build build\n"
                  "  {2} check-plugin build/{0}.so {0}.yaml\n"
                  "  {2} solve {0}.yaml --plugin-path build\n\n"
                  "Then change the code into your own game.\n",
                  name, shell_word(folder), program_word(), joined(files)));
  return ExitCode::kDone;
}

}  // namespace

Command new_plugin_command() {
  return {
      "new-plugin",
      "Start a plugin project for a game of your own",
      "Writes a standalone CMake project: a small working game to edit, a config and tests. "
      "The starter needs only CMake and a C++17 compiler. No file is ever overwritten.",
      {{"NAME", "The game's name, for game.type: lower-case letters, digits and '_'."},
       {"DIR", "The project's folder, which is made if need be."}},
      {{"from", "GAME", "Start from a copy of a bundled game, such as blotto, or of an example."}},
      new_plugin};
}

}  // namespace duelfield
