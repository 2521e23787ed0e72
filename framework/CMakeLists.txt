find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Clp REQUIRED IMPORTED_TARGET clp)

# What a plugin builds against: headers only.
add_library(duelfield_plugin INTERFACE)
add_library(duelfield::plugin ALIAS duelfield_plugin)
target_include_directories(duelfield_plugin INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(duelfield_plugin INTERFACE cxx_std_17)

# The solver library. It reads no files and loads no plugins.
file(GLOB_RECURSE solver_sources CONFIGURE_DEPENDS src/game/*.cpp src/lp/*.cpp src/numeric/*.cpp
  src/solver/*.cpp)
add_library(duelfield_solver SHARED ${solver_sources})
add_library(duelfield::solver ALIAS duelfield_solver)
set_target_properties(duelfield_solver PROPERTIES
  OUTPUT_NAME duelfield VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(duelfield_solver PRIVATE src)
target_link_libraries(duelfield_solver
  PUBLIC duelfield_plugin
  PRIVATE PkgConfig::Clp Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
duelfield_precompile(duelfield_solver)

if(NOT DUELFIELD_BUILD_PROGRAM)
  return()
endif()

find_package(Boost 1.74 REQUIRED COMPONENTS filesystem program_options)
find_package(yaml-cpp REQUIRED)
find_package(benchmark REQUIRED)
pkg_check_modules(xxHash REQUIRED libxxhash)  # Used as a header only.

# The program without its main function, so that tests and benchmarks can link it.
file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS src/*.cpp)
list(REMOVE_ITEM program_sources ${solver_sources} ${CMAKE_CURRENT_SOURCE_DIR}/src/cli/main.cpp)
add_library(duelfield_program STATIC ${program_sources})
target_include_directories(duelfield_program PUBLIC src PRIVATE ${xxHash_INCLUDE_DIRS})
target_link_libraries(duelfield_program
  PUBLIC duelfield_solver fmt::fmt
  PRIVATE Boost::filesystem Boost::program_options yaml-cpp benchmark::benchmark
          ${CMAKE_DL_LIBS})
duelfield_precompile(duelfield_program <fmt/format.h>)

set_property(SOURCE src/io/version.cpp
  PROPERTY COMPILE_DEFINITIONS DUELFIELD_VERSION="${PROJECT_VERSION}")

include(cmake/report_page.cmake)

add_executable(duelfield src/cli/main.cpp)
target_link_libraries(duelfield PRIVATE duelfield_program)
add_executable(duelfield::program ALIAS duelfield)
include(cmake/generated_files.cmake)
