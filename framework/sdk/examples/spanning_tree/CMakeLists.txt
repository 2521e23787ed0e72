cmake_minimum_required(VERSION 3.21)
project(spanning_tree LANGUAGES CXX)

find_package(duelfield 1 REQUIRED)
find_package(Boost REQUIRED)
duelfield_add_plugin(spanning_tree spanning_tree.cpp)
target_link_libraries(spanning_tree PRIVATE Boost::headers)
