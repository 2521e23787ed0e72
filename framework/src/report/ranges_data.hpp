#pragma once

#include <duelfield/value.hpp>
#include <string>

namespace duelfield {

/// Whether the JSON is what `ranges` writes.
bool is_ranges(const Value& document);

/// The page's Ranges. Throws InputError, which names `source`.
Value ranges_data(const Value& document, const std::string& source);

}  // namespace duelfield
