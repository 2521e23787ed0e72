// Seeded random instances. Anywhere in a config's game, a map such as {random: zipf, size: 10}
// stands for the numbers or the edges that it draws. docs/pipelines.md lists the generators.
#pragma once

#include <cstdint>
#include <duelfield/value.hpp>

namespace duelfield {

/// A config's `seed`, or 0. Throws InputError.
std::int64_t read_seed(const Value& document);

/// Replaces each generator in a config's game by its draws, which depend only on the generator, its
/// key and the seed. Throws InputError, with keys such as "game.weights.size".
Value with_generators_expanded(Value document);

}  // namespace duelfield
