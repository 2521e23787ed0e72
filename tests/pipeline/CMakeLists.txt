duelfield_add_plugin(moody moody.cpp)
target_compile_options(moody PRIVATE -O0)
set_target_properties(moody PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/moody)
