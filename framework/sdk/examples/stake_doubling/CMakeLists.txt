cmake_minimum_required(VERSION 3.21)
project(stake_doubling LANGUAGES CXX)

find_package(duelfield 1 REQUIRED)
duelfield_add_plugin(stake_doubling stake_doubling.cpp)
