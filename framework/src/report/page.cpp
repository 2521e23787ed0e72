#include "report/page.hpp"

#include <string_view>

#include "base/json.hpp"

// The assembler copies the megabyte in at once; as a C++ array it would take seconds to compile.
asm(".pushsection .rodata\n"
    "duelfield_report_page:\n"
    ".incbin \"" DUELFIELD_PAGE_FILE
    "\"\n"
    ".byte 0\n"
    ".popsection\n");
extern "C" __attribute__((visibility("hidden"))) const char duelfield_report_page[];

namespace duelfield {

bool page_has_charts() { return DUELFIELD_PAGE_HAS_CHARTS; }

std::string page_html(const Value& data) {
  constexpr std::string_view kMarker = "<!-- DATA -->";
  const std::string_view page = duelfield_report_page;
  const std::size_t place = page.find(kMarker);

  std::string html(page.substr(0, place));
  html += R"(<script type="application/json" id="report-data">)";
  // JSON has a '<' only inside a string. Without any, no text can end the script element.
  for (const char letter : to_json(data)) {
    html += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
  }
  html += "</script>";
  html += page.substr(place + kMarker.size());
  return html;
}

}  // namespace duelfield
