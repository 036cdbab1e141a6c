#include "consched/plan/sample_keys.hpp"

#include <algorithm>
#include <array>

#include "consched/advice/points.hpp"
#include "consched/number/parallel.hpp"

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

std::vector<KeyedSample> samples_in(const Samples& samples, const Buckets& buckets) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  std::vector<std::vector<KeyedSample>> found(thread_count());
  parallel_for(blocks.size(), [&](std::size_t i, std::size_t worker) {
    const KeyMaker keys(blocks[i].exponent);
    std::vector<KeyedSample>& kept = found[worker];
    // Logs repeat their values. A small cache of positions counts most repeats instead.
    std::array<std::size_t, 1024> recent{};
    const std::size_t first = kept.size();
    for (const std::uint64_t digits : blocks[i].digits) {
      const LeadingBits bits = keys(digits);
      if (!buckets.contains(buckets.of(bits.key))) {
        continue;
      }
      std::size_t& seen = recent[(digits * 0x9E3779B97F4A7C15U) >> 54U];
      if (seen <= first || kept[seen - 1].digits != digits) {
        kept.push_back({bits.key, digits, 0, static_cast<std::int16_t>(blocks[i].exponent),
                        static_cast<std::int16_t>(bits.octave)});
        seen = kept.size();
      }
      ++kept[seen - 1].copies;
    }
  });
  const auto by_key = [](const KeyedSample& a, const KeyedSample& b) { return a.key < b.key; };
  parallel_for(blocks.size() > 1 ? found.size() : 1,
               [&](std::size_t i, std::size_t) { std::ranges::sort(found[i], by_key); });
  std::vector<KeyedSample> all;
  for (const std::vector<KeyedSample>& part : found) {
    const auto middle = all.insert(all.end(), part.begin(), part.end());
    std::inplace_merge(all.begin(), middle, all.end(), by_key);
  }
  return all;
}

}  // namespace consched
