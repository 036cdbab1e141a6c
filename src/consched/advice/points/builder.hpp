#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <vector>

#include "consched/advice/points/bucket_sort.hpp"
#include "consched/advice/points/words.hpp"

namespace consched {

struct Atom {
  Rational time;
  Rational weight = 1;
  friend bool operator==(const Atom& a, const Atom& b) = default;
};

/// Gathers the rows of a Points, in any order. Each thread fills its own.
///
/// A row of decimals takes one word, or two with a weight. It goes straight into the bucket of its
/// decade and leading digits, which is the first pass of the sort. Other rows are kept as
/// fractions, and leave the rest compact.
class PointsBuilder {
 public:
  /// Adds a row; a weight of 0 adds nothing. Throws InputError for a time that is not positive, or
  /// a negative weight.
  [[gnu::always_inline]] void add(Decimal time) {
    if (const Decimal word = time_word(time); word.digits != 0) {
      add_word(word);
    } else {
      add_long(time, {1, 0});
    }
  }
  [[gnu::always_inline]] void add(Decimal time, Decimal weight) {
    if (!add_words(time_word(time), weight_word(weight))) {
      add_long(time, weight);
    }
  }
  void add(const Rational& time, const Rational& weight = 1);
  /// For a time that time_word gave.
  [[gnu::always_inline]] void add_word(Decimal word) { *place(plain_, word, 1) = word.digits; }
  /// The same for the `chosen` ones of `digits`, which all lie in one bucket.
  void add_neighbours(const std::uint64_t* digits, std::span<const std::size_t> chosen,
                      int exponent);
  /// Takes over another's rows without copying them.
  void absorb(PointsBuilder other);

  std::size_t size() const { return size_; }
  /// The memory held by the rows that do not fit machine words.
  std::size_t long_bytes() const { return long_bytes_; }

 private:
  friend class SortedRows;
  static constexpr auto buckets_a_decade =
      static_cast<unsigned>((powers_of_ten.back() >> bucket_shift) + 1);

  static constexpr std::size_t words_ahead = 16;

  struct Chunk {
    unsigned bucket;
    std::span<std::uint64_t> words;
  };
  struct Room {
    std::uint64_t* next = nullptr;
    std::uint64_t* end = nullptr;
  };
  /// The rows of one width: their chunks, and the room left in the last of each bucket.
  struct Shelf {
    std::vector<Room> rooms;
    std::vector<Chunk> chunks;
    /// Cuts the chunks to what they hold.
    void close();
  };
  struct Release {
    void operator()(std::uint64_t* memory) const { std::free(memory); }
  };

  [[gnu::always_inline]] static unsigned bucket_of(Decimal word) {
    return slot_of(word.exponent) * buckets_a_decade +
           static_cast<unsigned>(word.digits >> bucket_shift);
  }

  [[gnu::always_inline]] std::uint64_t* place(Shelf& shelf, Decimal word, std::size_t width) {
    const unsigned bucket = bucket_of(word);
    if (shelf.rooms.empty() || shelf.rooms[bucket].next == shelf.rooms[bucket].end) [[unlikely]] {
      add_chunk(shelf, bucket);
    }
    ++size_;
    std::uint64_t* const row = shelf.rooms[bucket].next;
    shelf.rooms[bucket].next = row + width;
    // The processor cannot foresee writes to hundreds of places. The slabs have room for this.
    __builtin_prefetch(row + words_ahead, 1);
    return row;
  }

  [[gnu::always_inline]] bool add_words(Decimal time, std::uint64_t weight) {
    if (time.digits == 0 || weight == 0) {
      return false;
    }
    std::uint64_t* const row = place(weighted_, time, 2);
    row[0] = time.digits;
    row[1] = weight;
    return true;
  }

  void add_long(Decimal time, Decimal weight);
  void add_chunk(Shelf& shelf, unsigned bucket);
  /// Closes and returns the one shelf that then holds every row of words.
  Shelf& finish();

  Shelf plain_;
  Shelf weighted_;
  std::vector<Atom> long_rows_;
  std::vector<std::unique_ptr<std::uint64_t, Release>> memory_;
  std::span<std::uint64_t> unused_;
  std::size_t size_ = 0;
  std::size_t long_bytes_ = 0;
};

}  // namespace consched
