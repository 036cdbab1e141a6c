#include <cstddef>
#include <cstdint>

#include "targets.hpp"

#ifndef CONSCHED_FUZZ_TARGET
#define CONSCHED_FUZZ_TARGET fuzz_table
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  consched::probe::CONSCHED_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
  return 0;
}
