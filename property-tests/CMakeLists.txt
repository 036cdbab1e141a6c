find_package(rapidcheck REQUIRED)

# The generators and the runner. The cross-check against Coq draws from them too.
file(GLOB sources CONFIGURE_DEPENDS generators/*.cpp)
add_library(consched_generators STATIC ${sources})
consched_options(consched_generators)
consched_unoptimised(consched_generators)
target_include_directories(consched_generators PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(consched_generators PUBLIC consched_internal PRIVATE rapidcheck)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(APPEND sources ../tests/input/outcome.cpp ../tests/input/packed.cpp)
consched_test(property_tests LABEL property SOURCES ${sources} LIBRARIES consched_generators)

# A fault that no longer applies shows at once, without the long run of mutate.py.
find_program(CONSCHED_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME faults_apply
  COMMAND "${CONSCHED_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/mutate.py" --check)
set_tests_properties(faults_apply PROPERTIES LABELS property)
# CTest starts the longest tests first.
set_tests_properties(property_tests PROPERTIES COST 90)
