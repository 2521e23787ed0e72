// The table of commands. Each is defined in <name>_command.cpp.
#include "cli/command.hpp"

namespace duelfield {

Command solve_command();
Command verify_command();
Command evaluate_command();
Command sample_command();
Command marginals_command();
Command ranges_command();
Command run_pipeline_command();
Command report_command();
Command job_command();
Command task_command();
Command export_command();
Command games_command();
Command describe_command();
Command new_plugin_command();
Command check_plugin_command();
Command manual_command();

const std::vector<Command>& commands() {
  static const std::vector<Command> table = {
      solve_command(),     verify_command(),     evaluate_command(),     sample_command(),
      marginals_command(), ranges_command(),     run_pipeline_command(), report_command(),
      job_command(),       task_command(),       export_command(),       games_command(),
      describe_command(),  new_plugin_command(), check_plugin_command(), manual_command(),
  };
  return table;
}

}  // namespace duelfield
