#pragma once

#include <duelfield/value.hpp>

#include "catalog/catalog.hpp"
#include "pipeline/run_folder.hpp"

namespace duelfield {

/// The page's `Sweep`: every job's numbers, the jobs in trouble, and a few jobs' full games.
/// Whatever is left out for size is stated in its notes.
Value sweep_data(const RunFolder& run, const Catalog& catalog);

}  // namespace duelfield
