#pragma once

#include <duelfield/ranges.hpp>
#include <functional>

#include "game/instance.hpp"
#include "solver/start.hpp"

namespace duelfield {

using Solver = std::function<Result(const Instance&, const Options&, const Start&)>;

/// `start` may be an earlier solve's strategies. A `solver` stands in for solve().
Ranges ranges(const Instance& game, const Options& options, const RangeRequest& request,
              const Start& start = {}, const Solver& solver = {});

}  // namespace duelfield
