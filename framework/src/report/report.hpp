// Reports: one self-contained HTML file for a result, a run folder or a benchmark. The code here
// gathers and bins the data, in the shapes of framework/web/src/report.d.ts; the page draws it.
#pragma once

#include <duelfield/value.hpp>
#include <filesystem>
#include <optional>

#include "catalog/catalog.hpp"

namespace duelfield {

/// The page's data for a result file, a run folder or Google Benchmark's JSON. `older` is an
/// earlier benchmark to compare with: such a file, or a run folder that has one. Throws InputError.
Value gather_report(const std::filesystem::path& input, const Catalog& catalog,
                    const std::optional<std::filesystem::path>& older = std::nullopt);

/// The same for a file's contents. `file` only names them.
Value document_report(const Value& document, const std::filesystem::path& file,
                      const Catalog& catalog);

/// Replaces `out` with the page. In a build without ECharts the page has tables in place of charts,
/// and a warning on standard error says so.
void write_report(const Value& data, const std::filesystem::path& out);

/// Both of the above for a run folder, which may be unfinished.
void write_run_report(const std::filesystem::path& folder, const Catalog& catalog,
                      const std::filesystem::path& out);

}  // namespace duelfield
