// Wording for messages about names.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace duelfield {

/// The valid name that `typed` is most likely a slip for, if any is close.
std::optional<std::string> nearest_name(std::string_view typed,
                                        const std::vector<std::string>& valid);

/// "unknown key 'troop'; did you mean 'troops'?" where `kind` is "key". If no name is close, it
/// lists the valid ones.
std::string unknown_name(std::string_view kind, std::string_view typed,
                         const std::vector<std::string>& valid);

std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// "1 row" or "3 rows".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace duelfield
