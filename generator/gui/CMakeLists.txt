find_package(Qt6 REQUIRED COMPONENTS Widgets)

# The whole window, which the program and its tests share.
lowlink_sources(sources "${CMAKE_CURRENT_SOURCE_DIR}")
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(lowlink_gui STATIC ${sources})
set_target_properties(lowlink_gui PROPERTIES AUTOMOC ON)
target_link_libraries(lowlink_gui
  PUBLIC lowlink_serial Qt6::Widgets PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(lowlink_gui PUBLIC QT_NO_KEYWORDS)
target_compile_options(lowlink_gui PRIVATE -O1)

# The gallery.
file(GLOB_RECURSE examples CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/corpus/*.json")
list(FILTER examples EXCLUDE REGEX "\\.expect\\.json$")
qt_add_resources(lowlink_gui examples PREFIX / BASE "${PROJECT_SOURCE_DIR}" FILES ${examples})
qt_add_resources(lowlink_gui blank PREFIX / FILES blank.json)

add_executable(lowlink-gui main.cpp)
target_link_libraries(lowlink-gui PRIVATE lowlink_gui)
