# Games with only the required parts of a plugin, for the benchmark and the tests. The target
# duelfield_oracle_only_games builds them all; load them with --plugin-path build/bench/plugins.
add_custom_target(duelfield_oracle_only_games ALL)

function(add_oracle_only_game name source)
  duelfield_add_plugin(bench_${name} ${source})
  set_target_properties(bench_${name} PROPERTIES
    OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(duelfield_oracle_only_games bench_${name})
endfunction()

add_oracle_only_game(slots slots.c)
add_oracle_only_game(subsets subsets.c)

get_target_property(bundled duelfield_games MANUALLY_ADDED_DEPENDENCIES)
list(FILTER bundled INCLUDE REGEX "^plugin_")
foreach(target IN LISTS bundled)
  string(REGEX REPLACE "^plugin_" "" game ${target})
  foreach(wrapper oracle_only disguised)
    add_oracle_only_game(${wrapper}_${game} ${wrapper}.c)
    target_compile_definitions(bench_${wrapper}_${game} PRIVATE
      GAME="${game}" LIBRARY="$<TARGET_FILE:${target}>")
    target_link_libraries(bench_${wrapper}_${game} PRIVATE ${CMAKE_DL_LIBS})
    add_dependencies(bench_${wrapper}_${game} ${target})
  endforeach()
endforeach()
