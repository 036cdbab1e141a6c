consched_find_c_library(glpk glpk.h)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(APPEND sources ../report/study_test.cpp ../input/packed.cpp)
consched_test(unit_tests LABEL unit SOURCES ${sources} LIBRARIES consched::glpk)
