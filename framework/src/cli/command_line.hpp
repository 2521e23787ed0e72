// From a command's declaration to its parser and its help.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace duelfield {

/// `words` follow the command's name. Throws InputError; with --help, nothing is required.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

std::string command_help(const Command& command);
std::string program_help();

}  // namespace duelfield
