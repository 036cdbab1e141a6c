find_library(CONSCHED_GLPK_LIBRARY glpk REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
consched_test(unit_tests LABEL unit SOURCES ${sources} LIBRARIES ${CONSCHED_GLPK_LIBRARY})
# GoogleTest's headers are most of each file's compile time.
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
