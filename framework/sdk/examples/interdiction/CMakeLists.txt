cmake_minimum_required(VERSION 3.21)
project(interdiction LANGUAGES CXX)

find_package(duelfield 1 REQUIRED)
duelfield_add_plugin(interdiction interdiction.cpp)
