include(cmake/Dependencies.cmake)

# Every layer in one archive, for the command and the tests. It is not installed.
add_library(consched_internal STATIC)

foreach(layer number schedule advice input plan claims study report run)
  if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/consched/${layer}/CMakeLists.txt")
    add_subdirectory(consched/${layer})
  endif()
endforeach()

if(CONSCHED_CLI)
  add_subdirectory(cli)
endif()
