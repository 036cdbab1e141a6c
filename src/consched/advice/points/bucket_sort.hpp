#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace consched {

/// The times of a bucket agree in all but this many of their bits.
constexpr unsigned bucket_shift = 56;

/// A bucket's rows, of one or two words each, in the pieces of memory that they were gathered in.
using BucketChunks = std::vector<std::span<std::uint64_t>>;

/// Sorts each bucket by time within its own chunks, and returns the number of distinct times in
/// all.
std::size_t sort_buckets(std::vector<BucketChunks> buckets, std::size_t width);

}  // namespace consched
