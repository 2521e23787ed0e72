// One call from Python into the layers: it runs without the GIL, hears Ctrl-C, and ends with
// whatever Python code raised meanwhile.
#pragma once

#include <string>
#include <vector>

#include "operations.hpp"
#include "values.hpp"

namespace duelfield::python {

/// Leaves the answer, as a Config, in the `answer` of `context`, a Context of _context.py. There it
/// outlives a KeyboardInterrupt, as do the `warnings`.
void perform(const py::object& context, const std::string& operation, const Config& document,
             const py::dict& arguments, const Config* other);

/// For `atexit`. Python kills a daemon thread wherever it next asks for the GIL, which inside C++
/// would abort the process. So their calls are stopped first, and end with SystemExit.
void end_calls();

/// Lets the layers find the package's install, fork safely, and load --plugin files.
void become_host(const std::string& program, const std::vector<std::string>& command);

}  // namespace duelfield::python
