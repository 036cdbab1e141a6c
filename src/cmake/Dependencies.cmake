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

consched_find_c_library(gmp gmp.h)
consched_find_c_library(mpfr mpfr.h)
consched_find_c_library(mpfi mpfi.h)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
