consched_find_c_library(flint-arb arb.h)
consched_find_c_library(flint flint/flint.h)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
consched_test(arb_tests LABEL unit SOURCES ${sources} LIBRARIES consched::flint-arb consched::flint)
