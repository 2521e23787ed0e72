#include "cli/command.hpp"

int main(int argc, char** argv) {
  return static_cast<int>(duelfield::run_program({argv + 1, argv + argc}));
}
