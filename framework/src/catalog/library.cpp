#include "catalog/library.hpp"

#include <dlfcn.h>

#include <boost/dll/shared_library.hpp>
#include <duelfield/error.hpp>

#include "game/declarations.hpp"

namespace duelfield {
namespace {

constexpr const char* kEntryPoint = "duelfield_plugin";

/// Lazy binding would end the process at the first call of a missing function, and unloading would
/// pull the code from under live games and exceptions.
constexpr auto kLoadMode = static_cast<boost::dll::load_mode::type>(RTLD_NOW | RTLD_NODELETE);

}  // namespace

Plugin load_plugin(const std::filesystem::path& library) {
  // A bare name would be searched for.
  const std::filesystem::path path = std::filesystem::absolute(library);
  const std::string label = path.string();
  boost::dll::fs::error_code error;
  const boost::dll::shared_library loaded(boost::dll::fs::path(label), error, kLoadMode);
  if (error) {
    // Boost's own code is always "Bad file descriptor"; the loader has the cause.
    const char* said = dlerror();
    std::string cause = said != nullptr ? said : error.message();
    cause.erase(0, cause.starts_with(label + ": ") ? label.size() + 2 : 0);
    throw PluginError(label, "it cannot be loaded: " + cause);
  }
  if (!loaded.has(kEntryPoint)) {
    throw PluginError(label, std::string("it does not export the symbol ") + kEntryPoint);
  }
  const df_plugin* table = nullptr;
  try {
    table = loaded.get<const df_plugin*()>(kEntryPoint)();
  } catch (...) {
    throw PluginError(label, std::string(kEntryPoint) + " threw an exception");
  }
  if (table == nullptr) {
    throw PluginError(label, std::string(kEntryPoint) + " returned null");
  }
  check_declarations(*table, label);
  return {table, path};
}

}  // namespace duelfield
