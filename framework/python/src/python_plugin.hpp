// A game written in Python, as a plugin. Its other half is duelfield/_adapter.py.
#pragma once

#include <duelfield/plugin.h>

#include <atomic>
#include <exception>
#include <mutex>
#include <vector>

#include "catalog/library.hpp"
#include "values.hpp"

namespace duelfield::python {

/// What Python code raised while C++ was working. It cannot cross the plugin ABI, so it waits here.
struct Raised {
  std::exception_ptr first;  ///< Set with the GIL held.
  std::atomic<bool> is_interrupt = false;

  /// Call it in the handler that caught `error`.
  void keep(const py::error_already_set& error);
};

/// Make and destroy it with the GIL held, and use its table with the GIL released.
class PythonPlugin {
 public:
  /// `adapter` is a PluginAdapter. Throws PluginError for a bad declaration.
  PythonPlugin(py::object adapter, Raised& raised);
  PythonPlugin(const PythonPlugin&) = delete;
  PythonPlugin& operator=(const PythonPlugin&) = delete;
  ~PythonPlugin();

  Plugin plugin() const { return {&table_, file_}; }

 private:
  class PythonGame;
  struct Entries;

  template <class Call>
  auto enter(std::string_view method, const Call& call);

  bool offers(std::string_view extension) const;
  /// Only a game that can be exact gets fractions among its parameters.
  py::object received(const Value& parameters) const;

  py::object adapter_;
  Raised& raised_;
  /// Calls on a game never overlap, and several games may share one Python object.
  std::mutex turn_;
  std::size_t slot_ = 0;
  std::string file_;
  Value declaration_;  ///< Holds the table's texts.
  std::vector<df_parameter> parameters_;
  df_plugin table_{};
};

}  // namespace duelfield::python
