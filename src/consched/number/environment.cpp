#include "consched/number/environment.hpp"

#include <gmp.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <mutex>
#include <new>
#include <string_view>

#include "consched/support/error.hpp"

namespace consched {
namespace {

/// It is never written to, so it takes addresses but no memory.
constexpr std::size_t reserve_bytes = std::size_t{16} << 20U;
std::mutex reserve_lock;
void* memory_reserve = nullptr;
std::atomic<bool> reserve_is_wanted = false;

[[gnu::noinline]] void renew_reserve() {
  const std::scoped_lock guard(reserve_lock);
  if (memory_reserve == nullptr) {
    void* const memory =
        mmap(nullptr, reserve_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
      throw std::bad_alloc();
    }
    memory_reserve = memory;
  }
  reserve_is_wanted = false;
}

[[gnu::noinline]] void* reallocated_from_reserve(void* block, std::size_t bytes) {
  const std::scoped_lock guard(reserve_lock);
  reserve_is_wanted = true;
  if (memory_reserve != nullptr) {
    munmap(memory_reserve, reserve_bytes);
    memory_reserve = nullptr;
  }
  void* const memory = std::realloc(block, bytes);
  if (memory == nullptr) {
    exit_out_of_memory();
  }
  return memory;
}

void* gmp_allocated(std::size_t bytes) {
  void* const memory = std::malloc(bytes);
  return memory != nullptr ? memory : reallocated_from_reserve(nullptr, bytes);
}

void* gmp_reallocated(void* block, std::size_t /*old_bytes*/, std::size_t bytes) {
  void* const memory = std::realloc(block, bytes);
  return memory != nullptr ? memory : reallocated_from_reserve(block, bytes);
}

/// Ours use the heap that GMP's own do, so numbers that exist already stay valid. A program that
/// has given GMP other functions keeps them.
bool take_over_gmp_allocation() noexcept {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*reallocate)(void*, std::size_t, std::size_t) = nullptr;
  void (*release)(void*, std::size_t) = nullptr;
  mp_get_memory_functions(&allocate, &reallocate, &release);
  // GMP names its own functions only by going back to them.
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  void* (*own)(std::size_t) = nullptr;
  mp_get_memory_functions(&own, nullptr, nullptr);
  if (allocate != own) {
    mp_set_memory_functions(allocate, reallocate, release);
    return false;
  }
  mp_set_memory_functions(gmp_allocated, gmp_reallocated, nullptr);
  return true;
}

// At loading, when no other thread is likely to be inside GMP.
const bool gmp_allocation_is_ours = take_over_gmp_allocation();

}  // namespace

ArithmeticEnvironment::ArithmeticEnvironment() {
  if (gmp_allocation_is_ours) {
    renew_reserve();
  }
  if (std::fegetenv(&callers_) != 0 || std::fesetenv(FE_DFL_ENV) != 0 ||
      std::fegetround() != FE_TONEAREST) {
    throw Error("cannot make floating point round to nearest, which the bounds rely on");
  }
}

ArithmeticEnvironment::~ArithmeticEnvironment() { std::fesetenv(&callers_); }

void require_memory_reserve() {
  if (reserve_is_wanted.load(std::memory_order_relaxed)) [[unlikely]] {
    renew_reserve();
  }
}

void exit_out_of_memory() {
  // Of several threads, the first speaks and the others wait here for the end.
  static std::mutex speaker;
  speaker.lock();
  constexpr std::string_view message = "consched: out of memory\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(2);
}

}  // namespace consched
