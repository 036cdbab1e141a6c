find_package(CLI11 REQUIRED)

# Everything but main(), which the command and the manual's generator each add.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(consched_commands OBJECT ${sources})
consched_options(consched_commands)
consched_unoptimised(consched_commands)
target_compile_definitions(consched_commands PRIVATE CONSCHED_VERSION="${PROJECT_VERSION}")
target_include_directories(consched_commands PUBLIC "${PROJECT_SOURCE_DIR}/src")
target_link_libraries(consched_commands PUBLIC consched_internal PRIVATE CLI11::CLI11)

add_executable(consched_cli main.cpp)
consched_options(consched_cli)
set_target_properties(consched_cli PROPERTIES OUTPUT_NAME consched)
target_link_libraries(consched_cli PRIVATE consched_commands)

add_executable(consched_write_manual manual/main.cpp)
consched_options(consched_write_manual)
set_target_properties(consched_write_manual PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(consched_write_manual PRIVATE consched_commands)

set(manual "${PROJECT_BINARY_DIR}/manual")
set(pages consched.1 consched.bash _consched consched.fish)
list(TRANSFORM pages PREPEND "${manual}/")
add_custom_command(OUTPUT ${pages}
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${manual}"
  COMMAND consched_write_manual "${manual}"
  DEPENDS consched_write_manual VERBATIM)
add_custom_target(consched_manual ALL DEPENDS ${pages})
