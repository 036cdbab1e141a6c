#include "consched/advice/points/bucket_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>
#include <optional>
#include <utility>

#include "consched/advice/points/words.hpp"
#include "consched/support/parallel.hpp"
#include "consched/support/radix_sort.hpp"

namespace consched {
namespace {

std::size_t words_in(const BucketChunks& chunks) {
  return std::transform_reduce(chunks.begin(), chunks.end(), std::size_t{0}, std::plus(),
                               [](auto chunk) { return chunk.size(); });
}

/// A time, and the number of its rows.
using Tally = std::array<std::uint64_t, 2>;

/// A thread's memory, kept from one bucket to the next.
template <std::size_t Width>
class BucketSorter {
 public:
  /// Returns the number of distinct times.
  std::size_t sort(const BucketChunks& chunks) {
    const std::size_t count = words_in(chunks) / Width;
    const std::optional<unsigned> shift = count_times(chunks, count);
    if (!shift) {
      return sort_by_digits(chunks, count);
    }
    if constexpr (Width > 1) {
      move_rows(chunks, count, *shift);
    }
    std::erase_if(tallies_, [](const Tally& tally) { return tally[0] == 0; });
    if constexpr (Width == 1) {
      write_times(chunks);
    }
    return tallies_.size();
  }

 private:
  using Row = std::array<std::uint64_t, Width>;

  /// Most logs give times to a fixed number of decimals, so a long one has fewer possible times in
  /// a bucket than rows. This counts those, and gives the low bits that it ignored. It gives
  /// nothing if the times lie closer than that, or than the first few suggest.
  std::optional<unsigned> count_times(const BucketChunks& chunks, std::size_t count) {
    std::uint64_t bits = 0;
    for (const auto chunk : std::span(chunks).first(std::min<std::size_t>(chunks.size(), 8))) {
      for (std::size_t i = 0; i < chunk.size(); i += Width) {
        bits |= chunk[i];
      }
    }
    const auto zeros = static_cast<std::size_t>(std::min(std::countr_zero(bits), 16));
    const auto shift = static_cast<unsigned>(std::bit_width(powers_of_ten[zeros])) - 1;
    const std::size_t slots = std::size_t{1} << (bucket_shift - shift);
    if (slots > count) {
      return std::nullopt;
    }
    tallies_.assign(slots, {});
    Tally* const tallies = tallies_.data();
    for (const auto chunk : chunks) {
      std::uint64_t clash = 0;
      for (std::size_t i = 0; i < chunk.size(); i += Width) {
        const std::uint64_t word = chunk[i];
        auto& [time, copies] = tallies[(word >> shift) & (slots - 1)];
        // Without a branch, which would often be mispredicted.
        clash |= (time ^ word) & -static_cast<std::uint64_t>(time != 0);
        time = word;
        ++copies;
      }
      if (clash != 0) {
        return std::nullopt;
      }
    }
    return shift;
  }

  void write_times(const BucketChunks& chunks) {
    auto tally = tallies_.begin();
    for (auto rest : chunks) {
      while (!rest.empty()) {
        const std::uint64_t time = (*tally)[0];
        const std::size_t copies = std::min((*tally)[1], rest.size());
        // Most runs are short, and a fixed length is quicker to fill. The next overwrites the rest.
        if (copies <= 16 && rest.size() >= 16) {
#pragma GCC unroll 16
          for (std::size_t i = 0; i < 16; ++i) {
            rest[i] = time;
          }
        } else {
          std::fill_n(rest.begin(), copies, time);
        }
        if (copies < (*tally)[1]) {
          (*tally)[1] -= copies;
        } else {
          ++tally;
        }
        rest = rest.subspan(copies);
      }
    }
  }

  void move_rows(const BucketChunks& chunks, std::size_t count, unsigned shift) {
    std::uint64_t passed = 0;
    for (Tally& tally : tallies_) {
      passed += std::exchange(tally[1], passed);
    }
    rows_.resize(std::max(rows_.size(), count));
    const std::size_t mask = tallies_.size() - 1;
    for (const auto chunk : chunks) {
      for (std::size_t i = 0; i < chunk.size(); i += Width) {
        std::memcpy(&rows_[tallies_[(chunk[i] >> shift) & mask][1]++], &chunk[i], sizeof(Row));
      }
    }
    write_rows(chunks);
  }

  void write_rows(const BucketChunks& chunks) const {
    const Row* next = rows_.data();
    for (const auto chunk : chunks) {
      std::memcpy(chunk.data(), next, chunk.size_bytes());
      next += chunk.size() / Width;
    }
  }

  std::size_t sort_by_digits(const BucketChunks& chunks, std::size_t count) {
    rows_.resize(std::max(rows_.size(), 2 * count));
    const std::span rows(rows_.data(), count);
    Row* next = rows.data();
    for (const auto chunk : chunks) {
      std::memcpy(next, chunk.data(), chunk.size_bytes());
      next += chunk.size() / Width;
    }
    if (!std::ranges::is_sorted(rows, {}, [](const Row& row) { return row[0]; })) {
      radix_sort(rows, std::span(rows_).subspan(count));
      write_rows(chunks);
    }
    std::size_t distinct = 1;
    for (std::size_t i = 1; i < count; ++i) {
      distinct += rows[i][0] != rows[i - 1][0] ? 1U : 0U;
    }
    return distinct;
  }

  std::vector<Tally> tallies_;
  std::vector<Row> rows_;
};

}  // namespace

std::size_t sort_buckets(std::vector<BucketChunks> buckets, std::size_t width) {
  // With the largest first, the threads end together and each buffer is allocated once.
  std::ranges::sort(buckets, std::greater(), &BucketChunks::size);
  // Threads are not worth starting for a few rows.
  const std::size_t batch =
      !buckets.empty() && buckets.front().size() > 16 ? 1 : buckets.size() + 1;
  std::vector<BucketSorter<1>> narrow(thread_count());
  std::vector<BucketSorter<2>> wide(thread_count());
  std::vector<std::size_t> distinct(buckets.size());
  parallel_for((buckets.size() + batch - 1) / batch, [&](std::size_t index, std::size_t worker) {
    for (std::size_t i = index * batch; i < std::min(buckets.size(), (index + 1) * batch); ++i) {
      distinct[i] = width == 1 ? narrow[worker].sort(buckets[i]) : wide[worker].sort(buckets[i]);
    }
  });
  return std::reduce(distinct.begin(), distinct.end());
}

}  // namespace consched
