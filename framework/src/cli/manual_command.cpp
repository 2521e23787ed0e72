// The man page and the bash completion, made from the commands' declarations. The build runs this
// hidden command after each link.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/version.hpp"
#include "cli/command.hpp"
#include "system/output.hpp"

namespace duelfield {
namespace {

constexpr const char* kManHead = R"(.TH DUELFIELD 1 "" "Duelfield {}" "User Commands"
.nh
.ad l
.SH NAME
duelfield \- certified equilibria of zero-sum games with too many strategies to list
.SH SYNOPSIS
.B duelfield
.I COMMAND
.RI [ ARGUMENT ...]
.br
.B duelfield \-\-version
.SH DESCRIPTION
Duelfield solves two-player zero-sum games such as Colonel Blotto, Lotto and duels.
Each game is a plugin, and a YAML config gives its parameters.
A result holds a mixed strategy for each player, and the bounds on the value that they guarantee.
)";

constexpr const char* kManTail = R"(.SH EXIT STATUS
.TP
0
Done; a solve reached its tolerance.
.TP
1
A verification or check failed, or a pipeline had failed jobs.
.TP
2
Bad usage or input.
.TP
3
Stopped short of the tolerance; the result holds the best strategies and true bounds.
.TP
4
A fault in a plugin or in the program.
.TP
130
Interrupted; the result is written as for 3.
.SH ENVIRONMENT
.TP
.B DUELFIELD_PLUGIN_PATH
More folders of plugins, separated by colons.
A plugin is native code, so name only folders that you trust.
.SH FILES
.TP
.I PREFIX/lib/duelfield/plugins
The bundled games.
.TP
.I PREFIX/share/duelfield
Example configs, and a plugin in plain C.
.TP
.I PREFIX/share/doc/duelfield
The full manual.
)";

/// Where no word fits, bash falls back to the names of files.
constexpr const char* kCompletion = R"(# Bash completion for duelfield.
_duelfield() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} words=
  if ((COMP_CWORD == 1)); then
    words='{commands}--help --version'
  elif [[ $current == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{options}    esac
  else
    case "${{COMP_WORDS[1]}} $previous" in
{values}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _duelfield duelfield
)";

constexpr const char* kGameNames = R"sh($("$1" games --quiet 2>/dev/null | cut -d ' ' -f 1))sh";

/// Text that roff shows as typed.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\':
        escaped += "\\e";
        break;
      case '-':
        escaped += "\\-";
        break;
      case '\'':
        escaped += "\\(aq";
        break;
      case '\n':
        escaped += "\n.br\n\\&";
        break;
      default:
        escaped += c;
    }
  }
  return escaped;
}

std::string man_item(const std::string& term, const std::string& help) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(help));
}

std::string man_options(const std::vector<Option>& options) {
  std::string text;
  for (const Option& option : options) {
    const std::string letter = option.letter != 0 ? fmt::format("-{}, ", option.letter) : "";
    text += man_item(fmt::format("{}--{} {}", letter, option.name, option.value), option.help);
  }
  return text;
}

std::vector<Command> listed_commands() {
  std::vector<Command> listed = commands();
  std::erase_if(listed, [](const Command& command) { return command.summary.empty(); });
  return listed;
}

std::string man_page() {
  std::string page = fmt::format(kManHead, version()) + ".SH COMMANDS\n";
  for (const Command& command : listed_commands()) {
    page +=
        fmt::format(".SS {}\n\\fB{}\\fR\n.PP\n{}.\n{}\n", roff(command.name),
                    roff(usage_line(command)), roff(command.summary), roff(command.description));
    for (const Positional& positional : command.positionals) {
      page += man_item(positional.name, positional.help);
    }
    page += man_options(command.options);
  }
  return page + ".SH OPTIONS OF EVERY COMMAND\n" + man_options(common_options()) + kManTail;
}

std::string bash_completion() {
  std::string names;
  std::string options;
  std::string values;
  for (Command& command : listed_commands()) {
    names += command.name + ' ';
    if (!command.positionals.empty() && command.positionals.front().name == "GAME") {
      values += fmt::format("      '{0} {0}') words={1} ;;\n", command.name, kGameNames);
    }
    command.options.insert(command.options.end(), common_options().begin(), common_options().end());
    std::string flags;
    for (Option& option : command.options) {
      flags += fmt::format("{}--{}", flags.empty() ? "" : " ", option.name);
      if (option.value.find('|') != std::string::npos) {
        std::replace(option.value.begin(), option.value.end(), '|', ' ');
        values += fmt::format("      '{} --{}') words='{}' ;;\n", command.name, option.name,
                              option.value);
      }
    }
    options += fmt::format("      {}) words='{}' ;;\n", command.name, flags);
  }
  return fmt::format(kCompletion, fmt::arg("commands", names), fmt::arg("options", options),
                     fmt::arg("values", values));
}

ExitCode write_manual(const Arguments& arguments) {
  const std::filesystem::path folder = arguments.text("DIR");
  write_atomically(folder / "duelfield.1", man_page());
  write_atomically(folder / "duelfield.bash", bash_completion());
  return ExitCode::kDone;
}

}  // namespace

Command manual_command() {
  return {"write-manual", "", "", {{"DIR", "Where the two files go."}}, {}, write_manual};
}

}  // namespace duelfield
