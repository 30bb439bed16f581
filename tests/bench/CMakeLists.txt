find_package(benchmark REQUIRED)
pkg_check_modules(peers REQUIRED IMPORTED_TARGET zlib spandsp libisal libdeflate libhwy wireshark)

lowlink_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_executable(lowlink_bench ${sources})
target_link_libraries(lowlink_bench PRIVATE lowlink_generator benchmark::benchmark PkgConfig::peers)
set_source_files_properties(programs/measure.cpp PROPERTIES
  COMPILE_DEFINITIONS BINARY_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(lowlink_bench lowlink lowlink_plugin)
