#include "consched/advice/points/samples.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <utility>

namespace consched {

Samples::Samples(Samples&& other) noexcept { *this = std::move(other); }

Samples& Samples::operator=(Samples&& other) noexcept {
  open_ = std::exchange(other.open_, {});
  closed_ = std::exchange(other.closed_, {});
  memory_ = std::exchange(other.memory_, {});
  return *this;
}

void Samples::grow(unsigned slot) {
  constexpr std::size_t first_block = 1U << 9U;
  constexpr std::size_t full_block = 1U << 18U;
  Open& open = open_[slot];
  const auto filled = static_cast<std::size_t>(open.next - open.begin);
  const std::size_t count = std::clamp(8 * filled, first_block, full_block);
  const std::size_t bytes = count * sizeof(std::uint64_t);
  // A full block is one aligned huge page, which spares the kernel 511 page faults.
  void* memory = std::aligned_alloc(count == full_block ? bytes : 64, bytes);
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  memory_.emplace_back(static_cast<std::uint64_t*>(memory));
#ifdef MADV_HUGEPAGE
  if (count == full_block) {
    madvise(memory, bytes, MADV_HUGEPAGE);
  }
#endif
  if (filled > 0) {
    closed_.push_back({static_cast<int>(slot) - largest_exponent, {open.begin, filled}});
  }
  open.begin = open.next = memory_.back().get();
  open.end = open.begin + count;
}

void Samples::absorb(Samples other) {
  std::ranges::copy(other.blocks(), std::back_inserter(closed_));
  std::ranges::move(other.memory_, std::back_inserter(memory_));
}

std::size_t Samples::size() const {
  std::size_t total = 0;
  for (const Block& block : blocks()) {
    total += block.digits.size();
  }
  return total;
}

std::vector<Samples::Block> Samples::blocks() const {
  std::vector<Block> all = closed_;
  int exponent = -largest_exponent;
  for (const Open& open : open_) {
    if (open.next != open.begin) {
      all.push_back({exponent, {open.begin, open.next}});
    }
    ++exponent;
  }
  return all;
}

}  // namespace consched
