#include "consched/plan/discrete/sample_keys.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "consched/advice/points/points.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

KeyMaker::KeyMaker(int exponent) : octave_(octave(sample_time(1, exponent))) {
  const Rational multiplier = ceil(ldexp(sample_time(1, exponent), 127 - octave_));
  high_ = mpz_getlimbn(mpq_numref(multiplier.raw()), 1);
  low_ = mpz_getlimbn(mpq_numref(multiplier.raw()), 0);
}

void Buckets::insert_all(const Buckets& other) {
  for (std::size_t i = 0; i < words_.size(); ++i) {
    words_[i] |= other.words_[i];
  }
}

// These loops work on copies of the members, which a store could otherwise be taken to change.

void Buckets::insert_samples(const Samples::Block& block) {
  const KeyMaker keys(block.exponent);
  sample_loop([&] {
    const KeyMaker local = keys;
    const std::size_t by = shift_;
    std::uint64_t* const words = words_.data();
    // A large set misses the cache. So a bucket waits here while its word is fetched.
    std::array<std::size_t, 32> waiting{};
    waiting.fill((local(block.digits.front()).key - first_key) >> by);
    const auto mark = [words](std::size_t bucket) {
      words[bucket / 64] |= std::uint64_t{1} << (bucket % 64);
    };
    std::size_t turn = 0;
#pragma GCC unroll 4
    for (const std::uint64_t sample : block.digits) {
      const std::size_t bucket = (local(sample).key - first_key) >> by;
      __builtin_prefetch(words + bucket / 64, 1);
      mark(std::exchange(waiting[turn++ % waiting.size()], bucket));
    }
    std::ranges::for_each(waiting, mark);
  });
}

std::size_t Buckets::select(const KeyMaker& keys, std::span<const std::uint64_t> digits,
                            std::uint64_t* found) const {
  std::size_t total = 0;
  sample_loop([&] {
    const KeyMaker local = keys;
    const std::size_t by = shift_;
    std::size_t kept = 0;
#pragma GCC unroll 4
    for (const std::uint64_t sample : digits) {
      const std::size_t bucket = (local(sample).key - first_key) >> by;
      found[kept] = sample;
      kept += (words_[bucket / 64] >> (bucket % 64)) & 1U;
    }
    total = kept;
  });
  return total;
}

namespace {

/// Visits the digits of the block's samples that lie in the buckets.
template <typename Visit>
void for_each_selected(const Samples::Block& block, const KeyMaker& keys, const Buckets& buckets,
                       Visit visit) {
  std::array<std::uint64_t, 1024> selected{};
  for (auto rest = block.digits; !rest.empty();) {
    const auto batch = rest.first(std::min(rest.size(), selected.size()));
    rest = rest.subspan(batch.size());
    const std::size_t count = buckets.select(keys, batch, selected.data());
    std::ranges::for_each(std::span(selected).first(count), visit);
  }
}

void append_selected(const Samples::Block& block, const Buckets& buckets,
                     std::vector<KeyedSample>& kept) {
  const KeyMaker keys(block.exponent);
  // Logs repeat their values. A small cache of positions counts most repeats instead.
  std::array<std::size_t, 1024> recent{};
  for_each_selected(block, keys, buckets, [&](std::uint64_t digits) {
    std::size_t& seen = recent[(digits * 0x9E3779B97F4A7C15U) >> 54U];
    if (seen == 0 || kept[seen - 1].digits != digits) {
      const LeadingBits bits = keys(digits);
      kept.push_back({bits.key, digits, 0, static_cast<std::int16_t>(block.exponent),
                      static_cast<std::int16_t>(bits.octave)});
      seen = kept.size();
    }
    ++kept[seen - 1].copies;
  });
}

}  // namespace

Samples copy_of_samples_in(const Samples& samples, const Buckets& buckets) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  std::vector<Samples> found(thread_count());
  parallel_for(blocks.size(), [&](std::size_t i, std::size_t worker) {
    const int exponent = blocks[i].exponent;
    for_each_selected(blocks[i], KeyMaker(exponent), buckets, [&](std::uint64_t digits) {
      // What was a sample once is not refused.
      static_cast<void>(found[worker].add(digits, exponent));
    });
  });
  Samples all;
  for (Samples& part : found) {
    all.absorb(std::move(part));
  }
  return all;
}

std::vector<KeyedSample> samples_in(const Samples& samples, const Buckets& buckets) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  std::vector<std::vector<KeyedSample>> found(thread_count());
  parallel_for(blocks.size(), [&](std::size_t i, std::size_t worker) {
    append_selected(blocks[i], buckets, found[worker]);
  });
  const auto by_key = [](const KeyedSample& a, const KeyedSample& b) { return a.key < b.key; };
  parallel_for(blocks.size() > 1 ? found.size() : 1,
               [&](std::size_t i, std::size_t) { std::ranges::sort(found[i], by_key); });
  std::vector<KeyedSample> all;
  for (const std::vector<KeyedSample>& part : found) {
    const auto middle = all.insert(all.end(), part.begin(), part.end());
    std::ranges::inplace_merge(all, middle, by_key);
  }
  return all;
}

}  // namespace consched
