#pragma once

namespace duelfield {

const char* version();

}  // namespace duelfield
