// The routines that a solve spends its time in, each alone.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>
#include <vector>

namespace duelfield::bench {

struct Kernel {
  std::string name;  ///< "kernel/NAME".
  std::function<void(benchmark::State&)> run;
};

std::vector<Kernel> kernels();

}  // namespace duelfield::bench
