# Each folder of corpus/ is a target of targets.cpp. The unit tests replay every input in it.
target_sources(unit_tests PRIVATE targets.cpp corpus_test.cpp)
set_property(SOURCE corpus_test.cpp TARGET_DIRECTORY unit_tests
  PROPERTY COMPILE_DEFINITIONS DUELFIELD_FUZZ_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus")
if(NOT DUELFIELD_BUILD_FUZZERS)
  return()
endif()

add_library(fuzz_targets STATIC targets.cpp)
target_link_libraries(fuzz_targets PRIVATE duelfield_layer_pipeline)

add_custom_target(fuzzers)
file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/corpus corpus/*)
foreach(target IN LISTS targets)
  add_executable(fuzz_${target} entry.cpp)
  target_link_libraries(fuzz_${target} PRIVATE fuzz_targets)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${target} duelfield_games)
endforeach()
