#pragma once

#include <limits>
#include <string_view>

namespace duelfield {

/// Whether a number typed like this may differ from the shortest decimal of its double. Such a
/// spelling is kept, for exact answers.
inline bool may_exceed_a_double(std::string_view spelling) {
  return spelling.size() > std::numeric_limits<double>::digits10 ||
         spelling.find_first_of("/%") != std::string_view::npos;
}

}  // namespace duelfield
