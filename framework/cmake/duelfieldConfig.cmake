# Gives duelfield::plugin (headers only), duelfield::solver, duelfield::program and
# duelfield_add_plugin(). None of them needs another package.
include(${CMAKE_CURRENT_LIST_DIR}/duelfieldTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/add_plugin.cmake)
