# A program of its own, so that the TSan build needs only the solver and one game.
add_executable(solve_on_threads solve_on_threads.cpp)
target_link_libraries(solve_on_threads PRIVATE duelfield_solver ${CMAKE_DL_LIBS})
add_dependencies(solve_on_threads plugin_blotto)
add_test(NAME threads COMMAND solve_on_threads $<TARGET_FILE:plugin_blotto>)
# TSan cannot see the synchronisation inside a threaded BLAS.
set_tests_properties(threads PROPERTIES ENVIRONMENT "OPENBLAS_NUM_THREADS=1")
