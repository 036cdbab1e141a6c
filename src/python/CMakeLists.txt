# The Python package. It is laid out in python/ of the build folder, where PYTHONPATH or the build
# backend finds it whole.

find_program(CONSCHED_PYTHON python3 HINTS /usr/bin REQUIRED)
set(Python_EXECUTABLE "${CONSCHED_PYTHON}")
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(package "${PROJECT_BINARY_DIR}/python/consched")
file(MAKE_DIRECTORY "${package}")
file(GLOB sources CONFIGURE_DEPENDS consched/*.py consched/*.pyi consched/py.typed)
foreach(source IN LISTS sources)
  cmake_path(GET source FILENAME name)
  file(CREATE_LINK "${source}" "${package}/${name}" SYMBOLIC)
endforeach()

# It holds the layers' own objects, so that a wheel needs no other file of ours.
Python_add_library(consched_python MODULE WITH_SOABI module.cpp)
consched_options(consched_python)
consched_unoptimised(consched_python)
set_target_properties(consched_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}" CXX_VISIBILITY_PRESET hidden)
target_compile_definitions(consched_python PRIVATE CONSCHED_VERSION="${PROJECT_VERSION}")
target_link_libraries(consched_python PRIVATE consched_internal pybind11::headers)
target_link_options(consched_python PRIVATE
  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:--as-needed)
