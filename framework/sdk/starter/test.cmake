# Solves a game small enough to work out on paper. With one step and two cells, of visibility 1 and
# 3, each player picks the first with probability 3/4, and the value is 3/4.
execute_process(
  COMMAND "${DUELFIELD}" solve "${CMAKE_CURRENT_LIST_DIR}/@NAME@.yaml" --json
          --plugin-path "${PLUGINS}" "game.visibility=[1, 3]" "game.start=[0, 1]" game.steps=1
  OUTPUT_VARIABLE result
  COMMAND_ERROR_IS_FATAL ANY)
string(JSON value GET "${result}" value)
if(value LESS 0.7499999 OR value GREATER 0.7500001)
  message(FATAL_ERROR "expected the value 0.75, got ${value}")
endif()
