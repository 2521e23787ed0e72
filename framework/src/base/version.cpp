#include "base/version.hpp"

namespace duelfield {

const char* version() { return DUELFIELD_VERSION; }

}  // namespace duelfield
