// Trees and arrays between Python and C++. Every function needs the GIL. Arrays travel as plain
// buffers, so the module is tied to no version of NumPy.
#pragma once

#include <pybind11/pybind11.h>

#include <duelfield/value.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace duelfield::python {

namespace py = pybind11;

/// Throws InputError, under `key` and the path within the object, for what no config could hold.
Value to_value(py::handle object, const std::string& key = "");

/// As `json.loads` would give it, but for whole numbers, which are always ints. With
/// `keep_fractions`, a number that was typed as no float can be, such as 1/3, is a Fraction.
py::object to_python(const Value& value, bool keep_fractions = false);

/// Bytes that are not UTF-8 become U+FFFD.
py::str to_text(std::string_view text);

/// A copy, for `numpy.frombuffer`.
py::bytearray to_bytes(std::span<const double> numbers);

/// From a contiguous buffer of doubles.
std::vector<double> to_numbers(py::handle buffer);

/// A name of one of the package's modules, such as ("_errors", "InputError").
py::object from_package(const char* module, const char* name);

}  // namespace duelfield::python
