find_path(CONSCHED_BOOST_INCLUDE boost/multiprecision/gmp.hpp REQUIRED)
consched_layer(number USES support LIBRARIES consched::mpfi consched::mpfr consched::gmp)
target_include_directories(consched_number SYSTEM PRIVATE "${CONSCHED_BOOST_INCLUDE}")
