find_package(Qt6 REQUIRED COMPONENTS Test)

lowlink_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_executable(gui_tests ${sources})
set_target_properties(gui_tests PROPERTIES AUTOMOC ON)
target_link_libraries(gui_tests PRIVATE lowlink_gui test_support Qt6::Test)
add_dependencies(gui_tests lowlink lowlink_plugin)
add_test(NAME gui_tests COMMAND gui_tests)
set_tests_properties(gui_tests PROPERTIES TIMEOUT 900)
