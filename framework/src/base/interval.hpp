#pragma once

#include <duelfield/builders.hpp>

namespace duelfield {

struct Interval {
  double lower = 0;
  double upper = kInfinity;
};

}  // namespace duelfield
