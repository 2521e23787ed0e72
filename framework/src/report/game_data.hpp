#pragma once

#include <duelfield/value.hpp>

#include "catalog/catalog.hpp"
#include "documents/result.hpp"

namespace duelfield {

/// The page's `Game`. Where the plugin is missing or fails, the pictures come from the written
/// actions, and a note gives the reason.
Value game_data(const StoredResult& stored, const Catalog& catalog);

}  // namespace duelfield
