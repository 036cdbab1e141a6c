# These tests read what `prove` leaves in the build folder, so it must have run first.

consched_test(cross_check LABEL proof LIBRARIES consched_generators SOURCES
  tests/cross_check_test.cpp tests/oracle.cpp "${PROJECT_SOURCE_DIR}/property-tests/property.cpp")
target_compile_definitions(cross_check PRIVATE CONSCHED_ORACLE="${PROJECT_BINARY_DIR}/proofs/oracle")

foreach(name IN ITEMS checker options format2 format3 written platforms enclosures prove)
  consched_script_test(${name} LABEL proof SCRIPT tests/test_${name}.py)
endforeach()
# CTest starts the longest tests first.
set_tests_properties(enclosures PROPERTIES COST 70)
