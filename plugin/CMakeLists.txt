pkg_check_modules(wireshark REQUIRED IMPORTED_TARGET wireshark)
string(REGEX MATCH "^[0-9]+\\.[0-9]+" wireshark_release "${wireshark_VERSION}")

configure_file("${PROJECT_SOURCE_DIR}/tools/with-plugin" "${PROJECT_BINARY_DIR}/with-plugin" COPYONLY)
