# The starter project's text is compiled into the program, for `duelfield new-plugin`.
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(starter_sources game.cpp game.yaml CMakeLists.txt.in test.cmake)
set(starter_names @NAME@.cpp @NAME@.yaml CMakeLists.txt test.cmake)
set(entries "")
foreach(source name IN ZIP_LISTS starter_sources starter_names)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS sdk/starter/${source})
  file(READ sdk/starter/${source} text)
  string(APPEND entries "{\"${name}\", R\"starter(${text})starter\"},\n")
endforeach()
file(CONFIGURE OUTPUT ${generated}/starter_files.inc CONTENT "@entries@" @ONLY)
set_property(SOURCE src/check/new_project.cpp PROPERTY INCLUDE_DIRECTORIES ${generated})

# The program writes its own man page and bash completion, so neither can go stale.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET duelfield POST_BUILD COMMAND duelfield write-manual ${generated} VERBATIM)
endif()
