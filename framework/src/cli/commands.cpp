// The table of commands. Each is defined in <name>_command.cpp.
#include "cli/command.hpp"

namespace duelfield {

Command solve_command();
Command verify_command();
Command games_command();
Command describe_command();

const std::vector<Command>& commands() {
  static const std::vector<Command> table = {
      solve_command(),
      verify_command(),
      games_command(),
      describe_command(),
  };
  return table;
}

}  // namespace duelfield
