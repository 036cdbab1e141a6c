if(NOT CONSCHED_BENCHMARKS)
  return()
endif()
find_package(benchmark REQUIRED)
consched_find_arb()

add_executable(bench_continuous continuous.cpp arb_peer.cpp)
target_link_libraries(bench_continuous PRIVATE consched_internal benchmark::benchmark_main
  consched::arb)
add_executable(bench_files files.cpp)
target_link_libraries(bench_files PRIVATE consched_internal)
consched_options(bench_continuous)
consched_options(bench_files)
add_custom_target(benchmarks DEPENDS bench_continuous bench_files)
