find_package(CLI11 REQUIRED)

lowlink_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_executable(lowlink ${sources})
target_link_libraries(lowlink PRIVATE lowlink_serial CLI11::CLI11 nlohmann_json::nlohmann_json)
# Optimising CLI11 takes half a minute, and it runs once.
set_source_files_properties(frame/parser.cpp PROPERTIES COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE")

file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/extcap")
file(CREATE_LINK ../lowlink "${PROJECT_BINARY_DIR}/extcap/lowlink" SYMBOLIC)

add_custom_command(TARGET lowlink POST_BUILD
  COMMAND lowlink describe man > "${PROJECT_BINARY_DIR}/lowlink.1"
  BYPRODUCTS "${PROJECT_BINARY_DIR}/lowlink.1")
