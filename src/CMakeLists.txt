include(cmake/Dependencies.cmake)

# Every layer in one archive, for the command and the tests. It is not installed.
add_library(consched_internal STATIC)

set(library_layers support number schedule advice input evaluate plan certificate service output)
set(layers ${library_layers})
if(CONSCHED_CLI OR CONSCHED_TESTS)
  list(APPEND layers claims formula study report run)
elseif(CONSCHED_PYTHON_MODULE)
  list(APPEND layers claims formula)
else()
  set_target_properties(consched_internal PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

foreach(layer IN LISTS layers)
  add_subdirectory(consched/${layer})
endforeach()

# Of the copies of an inline function the linker keeps the first, so optimised ones must lead.
# CMake counts a precompiled header among the objects.
foreach(layer IN LISTS library_layers)
  target_link_options(consched_internal INTERFACE
    "$<FILTER:$<TARGET_OBJECTS:consched_${layer}>,EXCLUDE,ch$>")
endforeach()

include(cmake/Library.cmake)
if(CONSCHED_CLI)
  add_subdirectory(cli)
endif()
if(CONSCHED_PYTHON_MODULE)
  add_subdirectory(python)
endif()
if(CONSCHED_INSTALL)
  include(cmake/Install.cmake)
endif()
