# The public library, consched::consched. It is shared and keeps its dependencies to itself, so that
# a program that uses an installed copy needs none of their headers.

set(view "${PROJECT_BINARY_DIR}/layers/public")
set(exports "${CMAKE_CURRENT_LIST_DIR}/exports.map")
file(MAKE_DIRECTORY "${view}/consched")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/src/consched/consched.hpp" "${view}/consched/consched.hpp"
  SYMBOLIC)

add_library(consched SHARED consched/consched.cpp)
add_library(consched::consched ALIAS consched)
consched_options(consched)
target_compile_definitions(consched PRIVATE CONSCHED_VERSION="${PROJECT_VERSION}")
target_include_directories(consched PUBLIC "$<BUILD_INTERFACE:${view}>")
find_package(nlohmann_json REQUIRED)
list(TRANSFORM library_layers PREPEND consched_ OUTPUT_VARIABLE layer_targets)
target_link_libraries(consched PRIVATE ${layer_targets} nlohmann_json::nlohmann_json)
# GMP keeps pointers to our functions for allocation, so the library must never be unloaded.
target_link_options(consched PRIVATE "LINKER:--version-script=${exports}" LINKER:--as-needed
  LINKER:-z,nodelete)
# Source stays compatible, but before 1.0 a minor release may change the binary interface.
set_target_properties(consched PROPERTIES LINK_DEPENDS "${exports}"
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
