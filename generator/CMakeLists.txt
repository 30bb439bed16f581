find_package(nlohmann_json 3.11 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(libpcap REQUIRED IMPORTED_TARGET libpcap)
pkg_check_modules(libmd REQUIRED IMPORTED_TARGET libmd)

# Apart, because every test program starts others through it.
add_library(lowlink_process STATIC io/process.cpp)
target_link_libraries(lowlink_process PUBLIC fmt::fmt)

# Everything else that needs neither Qt nor a user interface.
lowlink_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
list(FILTER sources EXCLUDE REGEX "/generator/((cli|gui)/[a-z_0-9/]+|io/process)\\.(cpp|h)$")
list(FILTER sources EXCLUDE REGEX "/generator/io/serial/port_list\\.cpp$")
add_library(lowlink_generator STATIC ${sources})
target_link_libraries(lowlink_generator
  PUBLIC lowlink_core lowlink_process
  PRIVATE PkgConfig::libpcap PkgConfig::libmd nlohmann_json::nlohmann_json ZLIB::ZLIB)

if(LOWLINK_CLI OR LOWLINK_GUI OR LOWLINK_TESTS OR LOWLINK_BENCH)
  find_package(Qt6 REQUIRED COMPONENTS SerialPort)
  # Qt only lists the ports.
  add_library(lowlink_serial STATIC io/serial/port_list.cpp)
  target_link_libraries(lowlink_serial PUBLIC lowlink_generator PRIVATE Qt6::SerialPort)
endif()
if(LOWLINK_CLI)
  add_subdirectory(cli)
endif()
if(LOWLINK_GUI)
  add_subdirectory(gui)
endif()
