// All that a C++ game needs. Header-only, C++17, with no dependency but the standard library.
#pragma once

#include <duelfield/detail/bridge.hpp>
#include <duelfield/extensions.hpp>
#include <duelfield/game.hpp>
#include <duelfield/views.hpp>

namespace duelfield {

/// The game class G as a plugin, which a program can also pass straight to solve().
template <class G>
DUELFIELD_DETAIL_HIDDEN const df_plugin& plugin_of() {
  static const typename detail::Bridge<G>::Table table;
  return table.plugin;
}

}  // namespace duelfield

/// Exports a game class from a shared library. Use it once, outside any namespace.
#define DUELFIELD_PLUGIN(GameClass)                          \
  extern "C" DF_EXPORT const df_plugin* duelfield_plugin() { \
    try {                                                    \
      return &::duelfield::plugin_of<GameClass>();           \
    } catch (...) {                                          \
      return nullptr;                                        \
    }                                                        \
  }
