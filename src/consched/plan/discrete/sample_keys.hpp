#pragma once

// The leading bits of samples, from machine integers alone.

#include <bit>
#include <cstdint>
#include <vector>

#include "consched/advice/points/samples.hpp"
#include "consched/number/wide.hpp"
#include "consched/plan/discrete/sample_words.hpp"

namespace consched {

/// The key of phase 1. Keys lie from here to before twice that.
constexpr std::uint64_t first_key = std::uint64_t{1} << LeadingBits::key_bits;

/// Gives leading_bits(digits·10^exponent), exactly, for one exponent.
///
/// It multiplies by the phase of 10^exponent, rounded up to 128 bits. That overshoots the scaled
/// phase by less than 2^-65, and the scaled phase is a fraction over 5^27 < 2^63 or a smaller
/// power, so the overshoot never reaches the next integer.
class KeyMaker {
 public:
  explicit KeyMaker(int exponent);

  LeadingBits operator()(std::uint64_t digits) const {
    const ShiftedDigits shifted(digits);
    const Wide word = shifted.word;
    const std::uint64_t product = high_half(word * high_ + high_half(word * low_));
    const auto carry = static_cast<unsigned>(product >> 63U);
    return {octave_ + 63 - shifted.zeros + carry, product >> (1U + carry)};
  }

  /// The octave of the digits 1. Those of other digits lie up to 64 above it.
  long least_octave() const { return octave_; }

 private:
  long octave_;
  std::uint64_t high_;
  std::uint64_t low_;
};

/// A set of buckets: equal ranges of keys, 2^bits of them in all.
class Buckets {
 public:
  explicit Buckets(unsigned bits)
      : shift_(LeadingBits::key_bits - bits), words_(((std::size_t{1} << bits) + 63) / 64) {}

  std::size_t count() const { return first_key >> shift_; }
  std::size_t of(std::uint64_t key) const { return (key - first_key) >> shift_; }
  std::uint64_t start(std::size_t bucket) const { return first_key + (bucket << shift_); }

  void insert(std::size_t bucket) { words_[bucket / 64] |= std::uint64_t{1} << (bucket % 64); }
  void insert_all(const Buckets& other);

  /// Adds the bucket of every sample.
  void insert_samples(const Samples::Block& block);
  /// Copies the samples that lie in a member to `found`, which has room for all; returns how many.
  std::size_t select(const KeyMaker& keys, std::span<const std::uint64_t> digits,
                     std::uint64_t* found) const;

  /// Visits the members in rising order.
  template <typename Visit>
  void for_each(Visit visit) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit(64 * i + static_cast<std::size_t>(std::countr_zero(word)));
      }
    }
  }

 private:
  std::size_t shift_;
  std::vector<std::uint64_t> words_;
};

/// Some copies of one sample.
struct KeyedSample {
  std::uint64_t key = 0;
  std::uint64_t digits = 0;
  std::uint32_t copies = 0;
  std::int16_t exponent = 0;
  std::int16_t octave = 0;
};

/// The samples in the given buckets, in no order.
Samples copy_of_samples_in(const Samples& samples, const Buckets& buckets);

/// The samples in the given buckets, by rising key.
std::vector<KeyedSample> samples_in(const Samples& samples, const Buckets& buckets);

}  // namespace consched
