duelfield_add_plugin(moody moody.cpp)
target_compile_options(moody PRIVATE -O0)
set_target_properties(moody PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/moody)

add_library(shared_disk MODULE shared_disk.cpp)
target_link_libraries(shared_disk PRIVATE ${CMAKE_DL_LIBS})
target_compile_options(shared_disk PRIVATE -O0)
set_target_properties(shared_disk PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
