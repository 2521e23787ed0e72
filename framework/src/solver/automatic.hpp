#pragma once

#include "solver/search.hpp"

namespace duelfield {

/// The method `auto`: runs the others in turn, each from the best strategies of those before it.
void automatic(Search& search);

}  // namespace duelfield
