consched_find_arb()
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
consched_test(arb_tests LABEL unit SOURCES ${sources} LIBRARIES consched::arb)
