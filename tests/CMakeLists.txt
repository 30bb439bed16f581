if(LOWLINK_TESTS)
  find_package(GTest REQUIRED)
  find_package(rapidcheck REQUIRED)
  find_package(nlohmann_json 3.11 REQUIRED)

  lowlink_sources(sources support)
  # A program that has no main() of its own gets the one in support/main/.
  add_library(test_support STATIC ${sources})
  target_link_libraries(test_support
    PUBLIC lowlink_core lowlink_process GTest::gtest rapidcheck PRIVATE nlohmann_json::nlohmann_json)
  target_compile_options(test_support PUBLIC -O0)
  if(LOWLINK_FUZZ)
    # No fuzzer runs the tests' own code, and its counters are a third of the time to compile it.
    target_compile_options(test_support PUBLIC -fno-sanitize=fuzzer-no-link)
  endif()
  set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
    "SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BINARY_DIR=\"${PROJECT_BINARY_DIR}\";SHARED_DIR=\"${LOWLINK_SHARED_DIR}\"")

  add_custom_target(unit_tests)

  # Adds a GoogleTest program made of the sources under FOLDERS. Properties run from a fixed seed.
  # A UNIT test needs no other program of ours, and also runs under the sanitizers.
  function(lowlink_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "UNIT" "" "FOLDERS;LIBRARIES;NEEDS")
    lowlink_sources(sources ${arg_FOLDERS})
    add_executable(${name} ${sources})
    target_link_libraries(${name} PRIVATE test_support ${arg_LIBRARIES})
    add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
    if(arg_NEEDS)
      add_dependencies(${name} ${arg_NEEDS})
    elseif(arg_UNIT)
      add_dependencies(unit_tests ${name})
      set_tests_properties(${name} PROPERTIES LABELS unit)
    endif()
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1" TIMEOUT 900)
  endfunction()

  pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate)
  lowlink_test(core_tests UNIT FOLDERS core LIBRARIES PkgConfig::libdeflate)
  lowlink_test(released_tests UNIT FOLDERS released)
  lowlink_test(project_tests FOLDERS layout tools)
  if(LOWLINK_PLUGIN)
    lowlink_test(plugin_tests FOLDERS plugin LIBRARIES lowlink_generator nlohmann_json::nlohmann_json
      NEEDS lowlink_plugin)
  endif()
  lowlink_test(file_tests UNIT FOLDERS generator/io generator/import generator/examine generator/live
    LIBRARIES scenario_helpers nlohmann_json::nlohmann_json)
  if(LOWLINK_CLI AND LOWLINK_PLUGIN)
    lowlink_test(command_tests FOLDERS generator/cli LIBRARIES lowlink_generator
      NEEDS lowlink lowlink_plugin)
    lowlink_test(peer_tests FOLDERS generator/peers NEEDS lowlink lowlink_plugin)
  endif()

  lowlink_sources(sources generator/helpers)
  add_library(scenario_helpers STATIC ${sources})
  target_link_libraries(scenario_helpers PUBLIC lowlink_generator test_support)
  lowlink_test(scenario_tests UNIT
    FOLDERS generator/scenario generator/traffic generator/transmit generator/simulate generator/faults
    LIBRARIES scenario_helpers)
  if(LOWLINK_CLI AND LOWLINK_PLUGIN)
    lowlink_test(corpus_tests FOLDERS generator/corpus
      LIBRARIES scenario_helpers nlohmann_json::nlohmann_json NEEDS lowlink lowlink_plugin)
    lowlink_test(property_tests FOLDERS property
      LIBRARIES scenario_helpers nlohmann_json::nlohmann_json NEEDS lowlink_plugin)
    lowlink_test(manual_tests FOLDERS manual LIBRARIES lowlink_generator NEEDS lowlink lowlink_plugin)
    lowlink_test(generate_tests FOLDERS generator/generate
      LIBRARIES scenario_helpers NEEDS lowlink lowlink_plugin)
  endif()
endif()

if(LOWLINK_TESTS AND LOWLINK_GUI AND LOWLINK_CLI AND LOWLINK_PLUGIN)
  add_subdirectory(generator/gui)
endif()
if(LOWLINK_BENCH)
  add_subdirectory(bench)
endif()

if(LOWLINK_BENCH)
  add_executable(lowlink_replay_bench timing/replay_bench.cpp support/pty.cpp)
  target_link_libraries(lowlink_replay_bench PRIVATE lowlink_serial)
endif()

if(LOWLINK_TESTS)
  # The chips that ./run drivers plugs into its guest.
  add_executable(lowlink_chip drivers/chip.cpp drivers/gadget.cpp)
  target_compile_options(lowlink_chip PRIVATE -O0 -U_FORTIFY_SOURCE)
endif()

if(LOWLINK_TESTS OR LOWLINK_FUZZ)
  add_subdirectory(fuzz)
endif()
