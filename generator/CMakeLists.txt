find_package(nlohmann_json 3.11 REQUIRED)
pkg_check_modules(libpcap REQUIRED IMPORTED_TARGET libpcap)
