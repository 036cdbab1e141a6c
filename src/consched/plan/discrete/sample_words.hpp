#pragma once

// What the loops over samples share.

#include <cstdint>

namespace consched {

constexpr std::uint64_t highest_bit = std::uint64_t{1} << 63U;

/// Positive digits, shifted left past their leading zeros.
struct ShiftedDigits {
  // The builtin spares the test for 0 that std::countl_zero makes.
  explicit ShiftedDigits(std::uint64_t digits)
      : zeros(static_cast<unsigned>(__builtin_clzll(digits))), word(digits << zeros) {}
  unsigned zeros;
  std::uint64_t word;
};

#if defined(__x86_64__)
template <typename Loop>
[[gnu::target("lzcnt,bmi2"), gnu::flatten]] void with_bit_instructions(const Loop& loop) {
  loop();
}
#endif

/// Runs a loop over samples. The baseline x86-64 instructions for leading zeros and shifts are
/// slow, so a second copy of the loop uses the newer ones where the processor has them.
template <typename Loop>
void sample_loop(const Loop& loop) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("lzcnt") && __builtin_cpu_supports("bmi2")) {
    with_bit_instructions(loop);
    return;
  }
#endif
  loop();
}

}  // namespace consched
