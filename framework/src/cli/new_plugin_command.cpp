#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "catalog/catalog.hpp"
#include "cli/command.hpp"
#include "system/output.hpp"
#include "system/shell.hpp"

namespace duelfield {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLongestName = 64;

struct StarterFile {
  const char* name;
  const char* contents;
};

/// The files of framework/sdk/starter, where @NAME@ and @PREFIX@ are placeholders.
constexpr StarterFile kStarter[] = {
#include "starter_files.inc"
};

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string cmake_quoted(std::string text) {
  for (const std::string special : {"\\", "\"", "$"}) {
    text = replaced(std::move(text), special, "\\" + special);
  }
  return '"' + text + '"';
}

void check_name(const std::string& name) {
  const bool is_plain =
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos;
  if (!is_plain || name.empty() || name.front() < 'a' || name.size() > kLongestName) {
    throw InputError("NAME", fmt::format("'{}' must start with a letter, and hold at most {} "
                                         "lower-case letters, digits and '_'",
                                         name, kLongestName));
  }
  const Catalog bundled({plugin_folders().front()});
  for (const Plugin& plugin : bundled.plugins()) {
    if (name == plugin.table->name) {
      throw InputError("NAME", fmt::format("'{}' is the name of a bundled game", name));
    }
  }
}

void write_project(const std::string& name, const fs::path& folder) {
  const auto path_of = [&](const StarterFile& file) {
    return folder / replaced(file.name, "@NAME@", name);
  };
  Faults faults;
  std::error_code error;
  for (const StarterFile& file : kStarter) {
    if (fs::exists(fs::symlink_status(path_of(file), error))) {
      faults.add(path_of(file).string(), "exists already, so nothing was written");
    }
  }
  faults.throw_if_any();
  if (fs::create_directories(folder, error); error) {
    throw OutputError(folder.string(), "cannot make this folder: " + error.message());
  }
  const std::string prefix = cmake_quoted(program_path().parent_path().parent_path().string());
  for (const StarterFile& file : kStarter) {
    write_atomically(path_of(file),
                     replaced(replaced(file.contents, "@NAME@", name), "@PREFIX@", prefix));
  }
}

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
  check_name(name);
  write_project(name, folder);
  print(fmt::format(
      "Wrote {0}.cpp, {0}.yaml, CMakeLists.txt and test.cmake. To build, check and solve:\n\n"
      "  cd {1}\n"
      "  cmake -S . -B build\n"
      "  cmake --build build\n"
      "  {2} check-plugin build/{0}.so {0}.yaml\n"
      "  {2} solve {0}.yaml --plugin-path build\n\n"
      "Then make {0}.cpp your own game.\n",
      name, shell_word(folder), program_word()));
  return ExitCode::kDone;
}

}  // namespace

Command new_plugin_command() {
  return {"new-plugin",
          "Start a plugin project for a game of your own",
          "Writes a standalone CMake project: a small working game to edit, a config and a test. "
          "It needs only CMake and a C++17 compiler. No file is ever overwritten.",
          {{"NAME", "The game's name, for game.type: lower-case letters, digits and '_'."},
           {"DIR", "The project's folder, which is made if need be."}},
          {},
          new_plugin};
}

}  // namespace duelfield
