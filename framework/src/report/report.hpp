// Reports: one self-contained HTML file for a result, a run folder or a benchmark.
#pragma once

#include <filesystem>
#include <string>

#include "catalog/catalog.hpp"

namespace duelfield {

/// Replaces `out` with the report of a run folder, which may be unfinished. Throws InputError.
/// In a build without ECharts the page has tables in place of charts, and a warning says so.
void write_run_report(const std::filesystem::path& folder, const Catalog& catalog,
                      const std::filesystem::path& out);

}  // namespace duelfield
