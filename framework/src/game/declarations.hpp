// What a plugin says about itself and its parameters.
#pragma once

#include <duelfield/plugin.h>

#include <span>
#include <string>
#include <vector>

namespace duelfield {

/// Checks the ABI version, the name, the required functions and every parameter's declaration.
/// Throws PluginError, which calls the plugin `label`.
void check_declarations(const df_plugin& plugin, const std::string& label);

inline std::span<const df_parameter> parameters_of(const df_plugin& plugin) {
  return {plugin.parameters, plugin.parameter_count};
}

inline bool has_flag(const df_parameter& parameter, unsigned flag) {
  return (parameter.flags & flag) != 0;
}

/// Empty if any text will do.
std::vector<std::string> choices_of(const df_parameter& parameter);

/// What a parameter accepts, as "a list of 2 whole numbers, each at least 0".
std::string type_text(const df_parameter& parameter);

}  // namespace duelfield
