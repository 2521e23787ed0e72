cmake_minimum_required(VERSION 3.21)
project(hide_and_seek LANGUAGES C)

find_package(duelfield 1 REQUIRED)
duelfield_add_plugin(hide_and_seek hide_and_seek.c)
