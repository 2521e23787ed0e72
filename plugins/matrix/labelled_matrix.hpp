#pragma once

#include <array>
#include <duelfield/kit/data_file.hpp>
#include <duelfield/value.hpp>
#include <string>
#include <vector>

namespace duelfield::games {

/// A matrix game as a file states it.
struct LabelledMatrix {
  Value payoffs = Value::list();                   ///< A list of rows.
  std::array<std::vector<std::string>, 2> labels;  ///< By player; empty if there are none.
};

/// Gambit's strategic form, in its payoff or its outcome version. Throws InputError, with the file
/// and line, unless the game has two players and a constant sum.
LabelledMatrix read_nfg(const kit::DataFile& file);

}  // namespace duelfield::games
