# These tests see only the public header and the shared library, as a user's program does.
add_executable(library_tests library_test.cpp environment_test.cpp)
consched_options(library_tests)
consched_unoptimised(library_tests)
target_link_libraries(library_tests PRIVATE consched::consched GTest::gtest_main)
add_test(NAME library_tests COMMAND library_tests)
set_tests_properties(library_tests PROPERTIES LABELS unit)

if(CONSCHED_CLI)
  target_sources(library_tests PRIVATE request_test.cpp)
  target_compile_definitions(library_tests PRIVATE CONSCHED_COMMAND="${PROJECT_BINARY_DIR}/bin/consched"
    CONSCHED_EXAMPLES="${PROJECT_SOURCE_DIR}/docs/examples")
endif()

if(CONSCHED_CLI AND CONSCHED_INSTALL)
  consched_script_test(install LABEL install SCRIPT test_install.py)
  consched_script_test(fetch_content LABEL install SCRIPT test_fetch_content.py)
  consched_script_test(tarball LABEL install SCRIPT test_tarball.py)
endif()
