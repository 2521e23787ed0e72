// What libFuzzer calls. The program fuzz_NAME runs the target NAME.
#include <cstddef>
#include <cstdint>
#include <string>

#include "targets.hpp"

namespace {
duelfield::FuzzTarget target;
}

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  const std::string program = (*argv)[0];
  target = duelfield::fuzz_target(program.substr(program.rfind('_') + 1));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  target({data, data + size});
  return 0;
}
