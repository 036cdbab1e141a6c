#include "consched/advice/points/bucket_sort.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>
#include <optional>

#include "consched/advice/points/words.hpp"
#include "consched/support/parallel.hpp"
#include "consched/support/radix_sort.hpp"

namespace consched {
namespace {

std::size_t words_in(const BucketChunks& chunks) {
  return std::transform_reduce(chunks.begin(), chunks.end(), std::size_t{0}, std::plus(),
                               [](auto chunk) { return chunk.size(); });
}

/// Most logs give times to a fixed number of decimals, so a long one has fewer possible times in a
/// bucket than rows. Those are counted in one pass. Returns nothing, with nothing changed, if the
/// times lie closer than the first few suggest.
std::optional<std::size_t> counting_sort(const BucketChunks& chunks,
                                         std::vector<std::array<std::uint64_t, 2>>& slots) {
  std::uint64_t bits = 0;
  for (const auto chunk : std::span(chunks).first(std::min<std::size_t>(chunks.size(), 8))) {
    bits = std::reduce(chunk.begin(), chunk.end(), bits, std::bit_or());
  }
  const std::uint64_t spacing =
      powers_of_ten[static_cast<std::size_t>(std::min(std::countr_zero(bits), 16))];
  const auto shift = static_cast<unsigned>(std::bit_width(spacing)) - 1;
  const std::size_t count = std::size_t{1} << (bucket_shift - shift);
  if (count > words_in(chunks)) {
    return std::nullopt;
  }
  slots.assign(count, {});
  for (const auto chunk : chunks) {
    std::uint64_t clash = 0;
    for (const std::uint64_t word : chunk) {
      auto& [time, copies] = slots[(word >> shift) & (count - 1)];
      clash |= time != 0 ? time ^ word : 0;
      time = word;
      ++copies;
    }
    if (clash != 0) {
      return std::nullopt;
    }
  }
  std::erase_if(slots, [](const auto& slot) { return slot[1] == 0; });
  auto slot = slots.begin();
  for (auto rest : chunks) {
    while (!rest.empty()) {
      const std::size_t copies = std::min((*slot)[1], rest.size());
      // Most runs are short, and a fixed length is quicker to fill. The next run overwrites the
      // rest.
      if (copies <= 16 && rest.size() >= 16) {
        std::fill_n(rest.begin(), 16, (*slot)[0]);
      } else {
        std::fill_n(rest.begin(), copies, (*slot)[0]);
      }
      rest = rest.subspan(copies);
      (*slot)[1] -= copies;
      slot += (*slot)[1] == 0 ? 1 : 0;
    }
  }
  return slots.size();
}

template <std::size_t Width>
std::size_t general_sort(const BucketChunks& chunks,
                         std::vector<std::array<std::uint64_t, Width>>& buffer) {
  const std::size_t count = words_in(chunks) / Width;
  buffer.resize(std::max(buffer.size(), 2 * count));
  const std::span rows(buffer.data(), count);
  auto* next = rows.data();
  for (const auto chunk : chunks) {
    std::memcpy(next, chunk.data(), chunk.size_bytes());
    next += chunk.size() / Width;
  }
  if (!std::is_sorted(rows.begin(), rows.end())) {
    radix_sort(rows, std::span(buffer).subspan(count));
    next = rows.data();
    for (const auto chunk : chunks) {
      std::memcpy(chunk.data(), next, chunk.size_bytes());
      next += chunk.size() / Width;
    }
  }
  std::size_t distinct = 1;
  for (std::size_t i = 1; i < count; ++i) {
    distinct += rows[i][0] != rows[i - 1][0] ? 1U : 0U;
  }
  return distinct;
}

}  // namespace

std::size_t sort_buckets(std::vector<BucketChunks> buckets, std::size_t width) {
  // With the largest first, the threads end together and each buffer is allocated once.
  std::ranges::sort(buckets, std::greater(), &BucketChunks::size);
  // Threads are not worth starting for a few rows.
  const std::size_t batch =
      !buckets.empty() && buckets.front().size() > 16 ? 1 : buckets.size() + 1;
  std::vector<std::vector<std::array<std::uint64_t, 1>>> narrow(thread_count());
  std::vector<std::vector<std::array<std::uint64_t, 2>>> wide(thread_count());
  std::vector<std::size_t> distinct(buckets.size());
  parallel_for((buckets.size() + batch - 1) / batch, [&](std::size_t index, std::size_t worker) {
    for (std::size_t i = index * batch; i < std::min(buckets.size(), (index + 1) * batch); ++i) {
      if (width == 2) {
        distinct[i] = general_sort(buckets[i], wide[worker]);
      } else {
        const auto counted = counting_sort(buckets[i], wide[worker]);
        distinct[i] = counted ? *counted : general_sort(buckets[i], narrow[worker]);
      }
    }
  });
  return std::reduce(distinct.begin(), distinct.end());
}

}  // namespace consched
