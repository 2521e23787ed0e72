# Someone else's project, which takes Duelfield from the git URL in REPOSITORY.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(duelfield GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
FetchContent_MakeAvailable(duelfield)

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE duelfield::solver ${CMAKE_DL_LIBS})
add_dependencies(consumer plugin_blotto)
