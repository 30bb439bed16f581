pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate)
find_package(ZLIB REQUIRED)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET libhwy)

lowlink_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_library(lowlink_core STATIC ${sources})
target_link_libraries(lowlink_core PUBLIC fmt::fmt
  PRIVATE PkgConfig::libdeflate PkgConfig::highway ZLIB::ZLIB)
target_compile_definitions(lowlink_core PUBLIC FMT_SHARED)
set_source_files_properties(base/version.cpp PROPERTIES
  COMPILE_DEFINITIONS LOWLINK_VERSION="${PROJECT_VERSION}")
# SSSE3 lacks the carry-less multiply, and nearly every processor that has it has SSE4 too.
target_compile_definitions(lowlink_core PUBLIC HWY_DISABLED_TARGETS=HWY_SSSE3)
