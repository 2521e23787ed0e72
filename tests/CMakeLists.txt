find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)
find_program(DUELFIELD_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${unit_sources})
target_include_directories(unit_tests PRIVATE unit)
# Test code gains nothing from optimisation, which would triple its build time.
target_compile_options(unit_tests PRIVATE -O0)
target_link_libraries(unit_tests PRIVATE duelfield_layer_cli GTest::gtest_main ${RAPIDCHECK_LIBRARY})
add_dependencies(unit_tests duelfield_games)
add_test(NAME unit COMMAND unit_tests --gtest_brief=1)
set_tests_properties(unit PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")

add_subdirectory(fuzz)
add_subdirectory(threads)

# Each of these files drives the built program as a user would.
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(file IN LISTS cli_tests)
  get_filename_component(name ${file} NAME_WE)
  string(REPLACE "test_" "cli." name ${name})
  add_test(NAME ${name} COMMAND ${DUELFIELD_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "DUELFIELD_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
add_subdirectory(sdk)
add_subdirectory(pipeline)
