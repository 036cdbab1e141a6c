#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "consched/advice/points/builder.hpp"
#include "consched/number/radical.hpp"

namespace consched {

/// What is summed over rows: the weight, or the weight times the time.
enum class Quantity { weight, moment };

/// The rows that have a label, or those that have another. Without labels, every row.
struct RowChoice {
  std::span<const std::uint32_t> labels;
  std::uint32_t label = 0;
  bool others = false;

  bool operator()(std::size_t row) const {
    return labels.empty() || (labels[row] == label) != others;
  }
  /// The same for rows that are numbered from this one on.
  RowChoice from(std::size_t row) const {
    return {labels.subspan(std::min(row, labels.size())), label, others};
  }
};

/// Weighted rows in order of time, each known by its rank. Equal times stay apart.
class SortedRows {
 public:
  /// Neighbouring rows in one form.
  struct Leaf {
    std::size_t first = 0;
    std::size_t count = 0;
    /// `width` words a row: the time's digits, and then any weight. Without words, `atoms`.
    const std::uint64_t* words = nullptr;
    std::size_t width = 0;
    int exponent = 0;
    const Atom* atoms = nullptr;
    const LeadingBits* atom_bits = nullptr;

    Decimal time(std::size_t i) const { return {words[i * width], exponent}; }
    Decimal weight(std::size_t i) const {
      return width == 1 ? Decimal{1, 0} : weight_in(words[2 * i + 1]);
    }
    /// The weight of rows from `i` on, as many before `end` as fit one word. It moves `i` past
    /// them.
    Decimal add_weights(std::size_t& i, std::size_t end) const {
      if (width == 1) {
        return {end - std::exchange(i, end), 0};
      }
      Decimal total = weight(i++);
      for (; i < end && weight(i).exponent == total.exponent && total.digits >> 63U == 0; ++i) {
        total.digits += weight(i).digits;
      }
      return total;
    }
    LeadingBits bits(std::size_t i) const;
    Rational exact_time(std::size_t i) const;
    /// Whether row `i` is earlier than another leaf's row `j`.
    bool is_before(std::size_t i, const Leaf& other, std::size_t j) const {
      if (width == 0 || other.width == 0) [[unlikely]] {
        return is_before_exactly(i, other, j);
      }
      return exponent == other.exponent ? time(i).digits < other.time(j).digits
                                        : exponent < other.exponent;
    }
    bool is_before_exactly(std::size_t i, const Leaf& other, std::size_t j) const;
    Leaf slice(std::size_t from, std::size_t to) const;

    /// Adds up the rows: words by sum.add(digits, exponent), and the others as `terms`.
    template <typename Sum>
    void add_to(Sum& sum, std::vector<Rational>& terms, Quantity quantity) const {
      const bool moment = quantity == Quantity::moment;
      if (width == 1) {
        Wide total = moment ? 0 : count;
        for (std::size_t i = 0; moment && i < count; ++i) {
          total += words[i];
        }
        sum.add(total, moment ? exponent : 0);
      }
      for (std::size_t i = 0; width == 2 && i < count;) {
        const std::uint64_t leader = words[2 * i + 1];
        // Products have 122 bits, so 64 of them can be added.
        Wide total = 0;
        for (const std::size_t end = std::min(count, i + 64);
             i < end && same_exponent(words[2 * i + 1], leader); ++i) {
          total += Wide{weight_in(words[2 * i + 1]).digits} * (moment ? words[2 * i] : 1);
        }
        sum.add(total, weight_in(leader).exponent + (moment ? exponent : 0));
      }
      for (std::size_t i = 0; width == 0 && i < count; ++i) {
        terms.push_back(moment ? atoms[i].weight * atoms[i].time : atoms[i].weight);
      }
    }
  };

  explicit SortedRows(PointsBuilder rows);
  /// Adds a row that is no earlier than any other. It may be called once.
  void append(Atom last);

  std::size_t size() const { return size_; }
  std::size_t distinct() const { return distinct_; }
  /// The rows before this rank are known to have weight 1.
  std::size_t unweighted_rows() const { return unweighted_rows_; }
  /// How many rows can be summed in a few microseconds.
  std::size_t cheap_rows() const;
  Rational time(std::size_t rank) const;
  LeadingBits bits(std::size_t rank) const;

  /// The number of rows before a time, and of those no later than it.
  std::size_t rank(const Radical& time) const;
  std::size_t rank_after(const Rational& time) const;
  /// Both of those, for the price of one.
  std::pair<std::size_t, std::size_t> ranks_of(const Rational& time) const;
  /// The number of rows with lower leading bits.
  std::size_t rank(const LeadingBits& bits) const;

  /// Exact, in one pass over the rows from `first` to before `last`.
  Rational sum(Quantity quantity, std::size_t first, std::size_t last) const;

  /// Rows of equal time are in the order in which threads happened to add them. This takes a label
  /// for each rank, and hands those of equal times out in order of weight instead.
  void settle_ties(std::span<std::uint32_t> labels) const;

  /// The rows from `first` to before `last` that `keep` accepts by rank, each `offset` later.
  PointsBuilder copy(std::size_t first, std::size_t last, RowChoice keep,
                     const Rational& offset = 0) const;

  template <typename Visit>
  void for_each_leaf(std::size_t first, std::size_t last, Visit visit) const {
    for (std::size_t at = first < last ? leaf_of(first) : 0; first < last; ++at) {
      const Leaf& leaf = leaves_[at];
      const Leaf part = leaf.slice(first - leaf.first, std::min(leaf.count, last - leaf.first));
      first += part.count;
      visit(part);
    }
  }

  /// Calls visit(rank, time, weight, repeats) with leading bits, from machine integers where it
  /// can. `repeats` is true only if the visit before was for the same time. Rows that
  /// differ only in the lowest `blur` bits of their keys may come as one, with all their weight.
  template <typename Visit>
  [[gnu::flatten]] void for_each_row(std::size_t first, std::size_t last, unsigned blur,
                                     Visit visit) const {
    for_each_leaf(first, last, [&, &keys = KeyMaker::all()](const Leaf leaf) {
      const KeyMaker key = keys[slot_of(leaf.exponent)];
      for (std::size_t i = 0; i < leaf.count && leaf.width > 0;) {
        const std::uint64_t word = leaf.time(i).digits;
        const LeadingBits bits = key(word);
        const std::size_t end = end_of_run(leaf.count, i, [&](std::size_t other) {
          if (blur == 0) {
            return leaf.time(other).digits == word;
          }
          const LeadingBits next = key(leaf.time(other).digits);
          return next.octave == bits.octave && next.key >> blur == bits.key >> blur;
        });
        for (const std::size_t start = i; i < end;) {
          const std::size_t row = i;
          const Decimal weight = leaf.add_weights(i, end);
          visit(leaf.first + row, bits, keys[slot_of(weight.exponent)](weight.digits), row > start);
        }
      }
      for (std::size_t i = 0; i < leaf.count && leaf.width == 0; ++i) {
        visit(leaf.first + i, leaf.atom_bits[i], leading_bits(leaf.atoms[i].weight),
              i > 0 && leaf.atoms[i].time == leaf.atoms[i - 1].time);
      }
    });
  }

 private:
  /// The end of the rows below `count` that `joins` accepts, which follow row `first` directly.
  template <typename Joins>
  static std::size_t end_of_run(std::size_t count, std::size_t first, Joins joins) {
    std::size_t end = first + 1;
    if (end == count || !joins(end)) {
      return end;
    }
    while (end + 31 < count && joins(end + 31)) {
      end += 32;
    }
    for (std::size_t step = 16; step > 0; step /= 2) {
      end += end + step <= count && joins(end + step - 1) ? step : 0;
    }
    return end;
  }

  void sort_words();
  void splice_long_rows();
  void add_leaf(Leaf leaf);
  std::size_t leaf_of(std::size_t rank) const;
  /// The number of rows that are `before`, given that only those with these bits are in doubt.
  template <typename Before>
  std::size_t exact_rank(const LeadingBits& least, const LeadingBits& most, Before before) const;

  /// Owns what the leaves point to.
  PointsBuilder store_;
  std::vector<LeadingBits> long_bits_;
  std::unique_ptr<std::pair<Atom, LeadingBits>> appended_;
  std::vector<Leaf> leaves_;
  std::vector<LeadingBits> last_bits_;
  std::size_t size_ = 0;
  std::size_t distinct_ = 0;
  std::size_t unweighted_rows_ = 0;
};

}  // namespace consched
