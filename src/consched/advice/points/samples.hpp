#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <vector>

namespace consched {

/// Equally likely decimal times, exact in eight bytes each. Their order is not kept: they are
/// grouped by decimal exponent, so that a pass over them needs one scale a block.
class Samples {
 public:
  /// 5^27 is the largest power of five that fits in 64 bits.
  static constexpr int largest_exponent = 27;

  /// The times digits[i]·10^exponent.
  struct Block {
    int exponent;
    std::span<const std::uint64_t> digits;
  };

  Samples() = default;
  Samples(const Samples&) = delete;
  Samples(Samples&& other) noexcept;
  Samples& operator=(const Samples&) = delete;
  Samples& operator=(Samples&& other) noexcept;
  ~Samples() = default;

  /// Adds digits·10^exponent. Adds nothing and returns false if that is zero or the exponent is out
  /// of range; the caller then keeps the time as an Atom.
  [[nodiscard]] bool add(std::uint64_t digits, int exponent) {
    const auto slot = static_cast<unsigned>(exponent + largest_exponent);
    if (digits == 0 || slot >= open_.size()) {
      return false;
    }
    Open& open = open_[slot];
    if (open.next == open.end) {
      grow(slot);
    }
    *open.next++ = digits;
    return true;
  }

  /// Takes over another's times without copying them.
  void absorb(Samples other);
  std::size_t size() const;
  /// Non-empty blocks of at most 2^18 times each.
  std::vector<Block> blocks() const;

 private:
  struct Release {
    void operator()(std::uint64_t* memory) const { std::free(memory); }
  };
  struct Open {
    std::uint64_t* next = nullptr;
    std::uint64_t* end = nullptr;
    std::uint64_t* begin = nullptr;
  };

  void grow(unsigned slot);

  std::array<Open, 2 * largest_exponent + 1> open_{};
  std::vector<Block> closed_;
  std::vector<std::unique_ptr<std::uint64_t, Release>> memory_;
};

}  // namespace consched
