// Prints the value of a small game of the Blotto plugin that its argument names.
#include <dlfcn.h>

#include <duelfield/solver.hpp>
#include <iostream>

int main(int argc, char** argv) {
  void* library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : nullptr;
  if (library == nullptr) {
    return 1;
  }
  const auto entry =
      reinterpret_cast<decltype(&duelfield_plugin)>(dlsym(library, "duelfield_plugin"));
  using duelfield::Value;
  const Value game = Value::map({{"troops", Value::list({6, 5})}, {"battlefields", 3}});
  std::cout << duelfield::solve(*entry(), game).value << '\n';
}
