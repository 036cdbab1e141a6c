#pragma once

// What the arithmetic needs of the process that it runs in.

#include <cfenv>

namespace consched {

/// While it lives, doubles on this thread and on those that it starts round to nearest, keep their
/// subnormal values and raise no trap, as the bounds of outward.hpp assume. Every entry into the
/// product holds one.
class ArithmeticEnvironment {
 public:
  ArithmeticEnvironment();
  ArithmeticEnvironment(const ArithmeticEnvironment&) = delete;
  ArithmeticEnvironment& operator=(const ArithmeticEnvironment&) = delete;
  /// Gives the caller its own settings back.
  ~ArithmeticEnvironment();

 private:
  std::fenv_t callers_{};
};

/// GMP and MPFR cannot be left by an exception. So when memory runs out they go on with a reserve,
/// and the next operation on a Rational or an Interval calls this, which throws std::bad_alloc
/// unless the reserve can be had again.
void require_memory_reserve();

/// Says so on standard error, and ends the process with status 2. It is the last resort, for one
/// operation that needs more than the reserve.
[[noreturn]] void exit_out_of_memory();

}  // namespace consched
