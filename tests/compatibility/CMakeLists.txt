# A folder for each release, named by its commit: what it printed and stored, and a program for it.
add_executable(released_program 5f94bd5/program.cpp 0da2560/program.cpp)
consched_options(released_program)
consched_unoptimised(released_program)
target_compile_definitions(released_program
  PRIVATE CONSCHED_LOGS="${CMAKE_CURRENT_SOURCE_DIR}/logs")
target_link_libraries(released_program PRIVATE consched::consched GTest::gtest_main)
add_test(NAME released_program COMMAND released_program)
set_tests_properties(released_program PROPERTIES LABELS unit)

if(CONSCHED_CLI)
  consched_script_test(released_outputs LABEL cli SCRIPT test_released.py)
  consched_script_test(released_run LABEL cli SCRIPT test_stored_run.py)
endif()
if(CONSCHED_PROOFS)
  consched_script_test(released_certificates LABEL proof SCRIPT test_stored_certificates.py)
endif()
