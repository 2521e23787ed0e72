cmake_minimum_required(VERSION 3.25)
project(duelfield VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "Certified equilibria of zero-sum games with too many strategies to list")

option(DUELFIELD_BUILD_PROGRAM "Build the duelfield program" ON)
option(DUELFIELD_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(DUELFIELD_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(DUELFIELD_WARNINGS_AS_ERRORS "Fail the build on any warning" OFF)
set(DUELFIELD_SANITIZERS "" CACHE STRING "A value for -fsanitize, such as address,undefined")

include(GNUInstallDirs)
include(framework/cmake/build_settings.cmake)
include(framework/cmake/add_plugin.cmake)

add_subdirectory(framework)
add_subdirectory(plugins)
if(DUELFIELD_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(DUELFIELD_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
