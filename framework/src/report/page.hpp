// The page of framework/web, which the build embeds in the program.
#pragma once

#include <duelfield/value.hpp>
#include <string>

namespace duelfield {

/// Whether the build had ECharts to embed.
bool page_has_charts();

/// The whole HTML file that shows `data`.
std::string page_html(const Value& data);

}  // namespace duelfield
