# Each folder of corpus/ is a target of targets.cpp. The unit tests replay every input in it.
target_sources(unit_tests PRIVATE targets.cpp corpus_test.cpp)
set_property(SOURCE corpus_test.cpp TARGET_DIRECTORY unit_tests
  PROPERTY COMPILE_DEFINITIONS DUELFIELD_FUZZ_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus")
if(NOT DUELFIELD_BUILD_FUZZERS)
  return()
endif()

# Only the readers, since instrumenting the whole program would double the build.
find_package(Boost 1.74 REQUIRED COMPONENTS filesystem)
find_package(fmt REQUIRED)
find_package(yaml-cpp REQUIRED)
set(src ${PROJECT_SOURCE_DIR}/framework/src)
file(GLOB readers CONFIGURE_DEPENDS ${src}/io/*.cpp ${src}/catalog/*.cpp ${src}/system/process.cpp)
foreach(name action_layout digest evaluate run_folder store study sweep)
  list(APPEND readers ${src}/pipeline/${name}.cpp)
endforeach()
add_library(fuzz_targets STATIC targets.cpp ${readers})
target_include_directories(fuzz_targets PRIVATE ${src})
target_compile_definitions(fuzz_targets PRIVATE DUELFIELD_VERSION="${PROJECT_VERSION}")
target_link_libraries(fuzz_targets
  PRIVATE duelfield_solver fmt::fmt Boost::filesystem yaml-cpp ${CMAKE_DL_LIBS})

add_custom_target(fuzzers)
file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/corpus corpus/*)
foreach(target IN LISTS targets)
  add_executable(fuzz_${target} entry.cpp)
  target_link_libraries(fuzz_${target} PRIVATE fuzz_targets)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${target} duelfield_games)
endforeach()
