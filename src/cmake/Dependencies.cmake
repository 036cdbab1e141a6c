# The libraries that the number layer rests on.

# Wraps a C library that ships no CMake package as the imported target consched::NAME.
function(consched_find_c_library name header)
  if(NOT TARGET consched::${name})
    find_path(CONSCHED_${name}_INCLUDE ${header} REQUIRED)
    find_library(CONSCHED_${name}_LIBRARY ${name} REQUIRED)
    add_library(consched::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(consched::${name} PROPERTIES
      IMPORTED_LOCATION "${CONSCHED_${name}_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${CONSCHED_${name}_INCLUDE}")
  endif()
endfunction()

# consched::arb, for the tests. Arb is a library of its own up to FLINT 2, and part of FLINT 3.
function(consched_find_arb)
  if(NOT TARGET consched::arb)
    consched_find_c_library(flint flint/flint.h)
    add_library(consched::arb INTERFACE IMPORTED GLOBAL)
    if(EXISTS "${CONSCHED_flint_INCLUDE}/flint/arb.h")
      target_include_directories(consched::arb INTERFACE "${CONSCHED_flint_INCLUDE}/flint")
    else()
      consched_find_c_library(flint-arb arb.h)
      target_link_libraries(consched::arb INTERFACE consched::flint-arb)
    endif()
    target_link_libraries(consched::arb INTERFACE consched::flint)
  endif()
endfunction()

consched_find_c_library(gmp gmp.h)
consched_find_c_library(mpfr mpfr.h)
consched_find_c_library(mpfi mpfi.h)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
