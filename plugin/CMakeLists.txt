set(LOWLINK_WIRESHARK_HEADERS "" CACHE STRING
  "Include folders of another Wireshark release; target lowlink_plugin_objects then only compiles against them")

pkg_check_modules(wireshark REQUIRED IMPORTED_TARGET wireshark)
pkg_check_modules(glib REQUIRED IMPORTED_TARGET glib-2.0)
string(REGEX MATCH "^[0-9]+\\.[0-9]+" release "${wireshark_VERSION}")
set(LOWLINK_WIRESHARK_RELEASE "${release}" CACHE INTERNAL "The plugin's folder, such as 4.0")

lowlink_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
add_library(lowlink_plugin_objects OBJECT ${sources})
target_link_libraries(lowlink_plugin_objects PUBLIC lowlink_core)
# GCC 12 takes the unused members of a moved std::variant for uninitialised.
target_compile_options(lowlink_plugin_objects PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
set_source_files_properties(plugin.cpp PROPERTIES
  COMPILE_DEFINITIONS LOWLINK_VERSION="${PROJECT_VERSION}")
if(LOWLINK_WIRESHARK_HEADERS)
  target_include_directories(lowlink_plugin_objects SYSTEM PRIVATE ${LOWLINK_WIRESHARK_HEADERS})
  target_link_libraries(lowlink_plugin_objects PUBLIC PkgConfig::glib)
  return()
endif()
target_link_libraries(lowlink_plugin_objects PUBLIC PkgConfig::wireshark)

add_library(lowlink_plugin MODULE)
target_link_libraries(lowlink_plugin PRIVATE lowlink_plugin_objects)
set_target_properties(lowlink_plugin PROPERTIES
  OUTPUT_NAME lowlink PREFIX ""
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/plugins/${release}/epan")

# with-plugin puts this build's folder in place of the global one, whose plugins must still load.
pkg_get_variable(global_folder wireshark plugindir)
file(GLOB stock_plugins RELATIVE "${global_folder}" "${global_folder}/*/*.so")
list(FILTER stock_plugins EXCLUDE REGEX "lowlink")
foreach(stock_plugin IN LISTS stock_plugins)
  set(link "${PROJECT_BINARY_DIR}/plugins/${release}/${stock_plugin}")
  cmake_path(GET link PARENT_PATH folder)
  file(MAKE_DIRECTORY "${folder}")
  file(CREATE_LINK "${global_folder}/${stock_plugin}" "${link}" SYMBOLIC)
endforeach()

configure_file("${PROJECT_SOURCE_DIR}/tools/with-plugin" "${PROJECT_BINARY_DIR}/with-plugin" COPYONLY)
