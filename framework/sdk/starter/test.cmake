# Solves @NAME@.yaml to the tolerance, and verifies the result.
#
# That cannot tell whether the code is the game that you meant. If you know the config's value from
# a paper or a calculation, give two numbers around it here, as in set(known_value 0.7499 0.7501).
set(known_value)

set(result "${PLUGINS}/@NAME@.json")
execute_process(
  COMMAND "${DUELFIELD}" solve "${CMAKE_CURRENT_LIST_DIR}/@NAME@.yaml" --out "${result}"
          --plugin-path "${PLUGINS}"
  COMMAND_ERROR_IS_FATAL ANY)
execute_process(
  COMMAND "${DUELFIELD}" verify "${result}" --plugin-path "${PLUGINS}"
  COMMAND_ERROR_IS_FATAL ANY)

if(DEFINED known_value)
  file(READ "${result}" text)
  string(JSON value GET "${text}" value)
  list(POP_FRONT known_value least most)
  if(value LESS least OR value GREATER most)
    message(FATAL_ERROR "the value is ${value}, but test.cmake expects ${least} to ${most}")
  endif()
endif()
