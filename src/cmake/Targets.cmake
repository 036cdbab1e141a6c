# The helpers that every folder builds its targets with.

# Clang 19 warns of a deprecated call inside libstdc++ 12's own stable_sort.
include(CheckCXXSourceCompiles)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_FLAGS "-std=c++20 -Werror=deprecated-declarations")
check_cxx_source_compiles([[
  #include <algorithm>
  int main(int count, char** words) { std::stable_sort(words, words + count); }
  ]] CONSCHED_STABLE_SORT_IS_QUIET)
cmake_pop_check_state()

# The language level and the private warning flags of one of our targets.
function(consched_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF
    UNITY_BUILD ${CONSCHED_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wnon-virtual-dtor
    -Woverloaded-virtual -Wimplicit-fallthrough -Wno-missing-field-initializers
    $<$<NOT:$<BOOL:${CONSCHED_STABLE_SORT_IS_QUIET}>>:-Wno-deprecated-declarations>
    $<$<BOOL:${CONSCHED_WERROR}>:-Werror>)
endfunction()

# For code that spends its time in the layers below it, where optimising would only slow the build.
function(consched_unoptimised target)
  target_compile_options(${target} PRIVATE -O0)
endfunction()

# consched_layer(NAME [USES layer...] [LIBRARIES library...])
# Builds the current folder as the target consched_NAME. Its include path holds a link to its own
# folder and to those of the layers below it, so that a wrong-way #include is not found.
function(consched_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  set(view "${PROJECT_BINARY_DIR}/layers/${name}")
  file(MAKE_DIRECTORY "${view}/consched")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${view}/consched/${name}" SYMBOLIC)

  add_library(consched_${name} OBJECT ${sources})
  consched_options(consched_${name})
  set_target_properties(consched_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(consched_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(consched_${name} PUBLIC "${view}")
  list(TRANSFORM arg_USES PREPEND consched_)
  target_link_libraries(consched_${name} PUBLIC ${arg_USES} ${arg_LIBRARIES})

  target_link_libraries(consched_internal PUBLIC consched_${name})
endfunction()

# consched_test(NAME LABEL label SOURCES file... [LIBRARIES library...])
# A GoogleTest program with access to every layer, registered with CTest as one test.
function(consched_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LABEL" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  consched_options(${name})
  consched_unoptimised(${name})
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE consched_internal GTest::gtest_main ${arg_LIBRARIES})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS ${arg_LABEL})
endfunction()

# consched_script_test(NAME LABEL label SCRIPT test_NAME.py)
# A Python unittest file. It finds the built command in the environment variable CONSCHED.
function(consched_script_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LABEL;SCRIPT" "")
  find_program(CONSCHED_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME ${name} COMMAND "${CONSCHED_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/${arg_SCRIPT}")
  set(environment "CONSCHED=${PROJECT_BINARY_DIR}/bin/consched"
    "CONSCHED_BUILD=${PROJECT_BINARY_DIR}" "PYTHONPATH=${PROJECT_SOURCE_DIR}/tests")
  set_tests_properties(${name} PROPERTIES LABELS ${arg_LABEL} ENVIRONMENT "${environment}")
endfunction()
