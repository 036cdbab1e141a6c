#include "consched/advice/points/builder.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <iterator>
#include <new>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

void PointsBuilder::add(const Rational& time, const Rational& weight) {
  if (time.sign() <= 0) {
    throw InputError("a time must be positive, but is " + to_exact_text(time));
  }
  if (weight.sign() < 0) {
    throw InputError("a weight must not be negative, but is " + to_exact_text(weight));
  }
  const Decimal word = time_word(to_decimal_word(time).value_or(Decimal{}));
  if (word.digits != 0 && weight == 1) {
    add_word(word);
  } else if (weight.sign() > 0 &&
             !add_words(word, weight_word(to_decimal_word(weight).value_or(Decimal{})))) {
    long_rows_.push_back({time, weight});
    ++size_;
    long_bytes_ += sizeof(Atom);
    for (const Rational* value : {&time, &weight}) {
      // The allocator's own two words for each part are counted too.
      long_bytes_ += sizeof(mp_limb_t) *
                     (mpz_size(mpq_numref(value->raw())) + mpz_size(mpq_denref(value->raw())) + 4);
    }
  }
}

void PointsBuilder::add_neighbours(const std::uint64_t* digits, std::span<const std::size_t> chosen,
                                   int exponent) {
  while (!chosen.empty()) {
    // The first makes room, if there is none.
    const Decimal first{digits[chosen.front()], exponent};
    add_word(first);
    Room& room = plain_.rooms[bucket_of(first)];
    const auto more = chosen.subspan(
        1, std::min(chosen.size() - 1, static_cast<std::size_t>(room.end - room.next)));
    room.next =
        std::ranges::transform(more, room.next, [&](std::size_t i) { return digits[i]; }).out;
    size_ += more.size();
    chosen = chosen.subspan(1 + more.size());
  }
}

void PointsBuilder::add_long(Decimal time, Decimal weight) {
  add(to_rational(time), to_rational(weight));
}

void PointsBuilder::add_chunk(Shelf& shelf, unsigned bucket) {
  constexpr std::size_t huge_page = std::size_t{1} << 18U;
  // Chunks grow with the log, so that the hundreds that are partly filled stay a small share of it.
  const std::size_t count = 2 * std::clamp<std::size_t>(size_ / 512, 2, 1024);
  if (unused_.size() < count) {
    const std::size_t words = size_ < huge_page / 8 ? 64 * count : huge_page;
    const std::size_t bytes = words * sizeof(std::uint64_t);
    void* const memory = std::aligned_alloc(words == huge_page ? bytes : 64, bytes);
    if (memory == nullptr) {
      throw std::bad_alloc();
    }
    unused_ = {memory_.emplace_back(static_cast<std::uint64_t*>(memory)).get(),
               words - words_ahead};
    if (words == huge_page) {
      // One aligned huge page spares the kernel 511 page faults.
      madvise(memory, bytes, MADV_HUGEPAGE);
    }
  }
  shelf.rooms.resize(std::size_t{exponent_count} * buckets_a_decade);
  shelf.rooms[bucket] = {unused_.data(), unused_.data() + count};
  shelf.chunks.push_back({bucket, unused_.first(count)});
  unused_ = unused_.subspan(count);
}

void PointsBuilder::Shelf::close() {
  for (Chunk& chunk : chunks) {
    if (!rooms.empty() && rooms[chunk.bucket].end == chunk.words.data() + chunk.words.size()) {
      chunk.words = {chunk.words.data(), rooms[chunk.bucket].next};
    }
  }
  rooms.clear();
}

void PointsBuilder::absorb(PointsBuilder other) {
  for (const auto shelf : {&PointsBuilder::plain_, &PointsBuilder::weighted_}) {
    (other.*shelf).close();
    std::ranges::copy((other.*shelf).chunks, std::back_inserter((this->*shelf).chunks));
  }
  std::ranges::move(other.long_rows_, std::back_inserter(long_rows_));
  std::ranges::move(other.memory_, std::back_inserter(memory_));
  size_ += other.size_;
  long_bytes_ += other.long_bytes_;
}

PointsBuilder::Shelf& PointsBuilder::finish() {
  plain_.close();
  if (weighted_.chunks.empty()) {
    return plain_;
  }
  for (const Chunk& chunk : std::exchange(plain_.chunks, {})) {
    const int exponent = static_cast<int>(chunk.bucket / buckets_a_decade) - largest_exponent;
    for (const std::uint64_t digits : chunk.words) {
      --size_;
      add_words({digits, exponent}, weight_word({1, 0}));
    }
  }
  weighted_.close();
  return weighted_;
}

}  // namespace consched
