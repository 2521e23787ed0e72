#pragma once

#include <functional>

#include "game/instance.hpp"

namespace duelfield::exact {

/// A mixture with the marginals of `strategy`, whose likely actions span their face, so that small
/// changes of its probabilities can move the marginals any way within it. Marginals below `noise`
/// count as none, and only actions that `is_best` may be added. Empty if none is found.
Mixture spanning(const Instance& game, int player, const Mixture& strategy, double noise,
                 const std::function<bool(const Action&)>& is_best,
                 const std::function<void()>& poll);

}  // namespace duelfield::exact
