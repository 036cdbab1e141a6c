#include "consched/advice/points/sorted_rows.hpp"

#include <array>
#include <numeric>
#include <tuple>
#include <utility>

#include "consched/number/sort.hpp"
#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// Threads are started only for more rows than this.
constexpr std::size_t rows_worth_threads = 20000;

/// The first index from `first` to before `last` that is not `before`, or `last`.
template <typename Before>
std::size_t first_index_not(std::size_t first, std::size_t last, Before before) {
  while (first < last) {
    const std::size_t middle = std::midpoint(first, last);
    std::tie(first, last) = before(middle) ? std::pair(middle + 1, last) : std::pair(first, middle);
  }
  return first;
}

/// Sums products of words at any exponents, and turns them into fractions only at the end.
class WordSum {
 public:
  void add(Wide value, int exponent) {
    auto part = std::ranges::find(parts_, exponent, &Part::exponent);
    if (part == parts_.end()) {
      part = parts_.insert(part, {exponent});
    }
    part->low += low_half(value);
    part->high += high_half(value);
  }

  void add_to(std::vector<Rational>& terms) const {
    for (const auto& [exponent, low, high] : parts_) {
      const Wide upper = high + high_half(low);
      const std::array<mp_limb_t, 3> limbs{low_half(low), low_half(upper), high_half(upper)};
      Rational& term = terms.emplace_back();
      mpz_import(mpq_numref(term.raw()), limbs.size(), -1, sizeof(mp_limb_t), 0, 0, limbs.data());
      if (exponent != 0) {
        term *= pow(Rational(10), exponent);
      }
    }
  }

 private:
  struct Part {
    int exponent;
    Wide low = 0;
    Wide high = 0;
  };
  std::vector<Part> parts_;
};

/// Moves times by a fixed amount, in words where both fit.
struct RowMover {
  const Rational& offset;
  std::optional<Decimal> step = to_decimal_word(abs(offset));
  int sign = offset.sign();

  void add(const SortedRows::Leaf& leaf, std::span<const std::size_t> chosen,
           PointsBuilder& rows) const {
    if (sign == 0 && leaf.width == 1) {
      rows.add_neighbours(leaf.words, chosen, leaf.exponent);
      return;
    }
    for (const std::size_t i : chosen) {
      add_one(leaf, i, rows);
    }
  }

  void add_one(const SortedRows::Leaf& leaf, std::size_t i, PointsBuilder& rows) const {
    if (leaf.width == 0) {
      rows.add(leaf.atoms[i].time + offset, leaf.atoms[i].weight);
      return;
    }
    std::optional<Decimal> time = leaf.time(i);
    if (sign != 0) {
      time = step ? decimal_sum(leaf.time(i), *step, sign < 0) : std::nullopt;
    }
    if (!time) {
      rows.add(to_rational(leaf.time(i)) + offset, to_rational(leaf.weight(i)));
    } else if (leaf.width == 1) {
      rows.add(*time);
    } else {
      rows.add(*time, leaf.weight(i));
    }
  }
};

}  // namespace

LeadingBits SortedRows::Leaf::bits(std::size_t i) const {
  return width == 0 ? atom_bits[i] : KeyMaker::all()[slot_of(exponent)](words[i * width]);
}

bool SortedRows::Leaf::is_before_exactly(std::size_t i, const Leaf& other, std::size_t j) const {
  if (const auto order = bits(i) <=> other.bits(j); order != 0) {
    return order < 0;
  }
  return exact_time(i) < other.exact_time(j);
}

Rational SortedRows::Leaf::exact_time(std::size_t i) const {
  return width == 0 ? atoms[i].time : to_rational(time(i));
}

SortedRows::Leaf SortedRows::Leaf::slice(std::size_t from, std::size_t to) const {
  const std::size_t skip = width == 0 ? from : 0;
  return {first + from, to - from,    words + from * width, width,
          exponent,     atoms + skip, atom_bits + skip};
}

SortedRows::SortedRows(PointsBuilder rows) : store_(std::move(rows)) {
  sort_words();
  splice_long_rows();
  const bool unweighted =
      std::ranges::none_of(leaves_, [](const Leaf& leaf) { return leaf.width == 2; }) &&
      std::ranges::all_of(store_.long_rows_, [](const Atom& atom) { return atom.weight == 1; });
  unweighted_rows_ = unweighted ? size_ : 0;
}

void SortedRows::add_leaf(Leaf leaf) {
  if (leaf.count > 0) {
    leaf.first = std::exchange(size_, size_ + leaf.count);
    last_bits_.push_back(leaf.bits(leaf.count - 1));
    leaves_.push_back(leaf);
  }
}

void SortedRows::sort_words() {
  using Chunk = PointsBuilder::Chunk;
  PointsBuilder::Shelf& shelf = store_.finish();
  const std::size_t width = &shelf == &store_.plain_ ? 1 : 2;
  std::ranges::stable_sort(shelf.chunks, {}, &Chunk::bucket);
  std::vector<BucketChunks> buckets;
  for (std::size_t i = 0; i < shelf.chunks.size(); ++i) {
    if (i == 0 || shelf.chunks[i].bucket != shelf.chunks[i - 1].bucket) {
      buckets.emplace_back();
    }
    buckets.back().push_back(shelf.chunks[i].words);
  }
  distinct_ = sort_buckets(std::move(buckets), width);
  for (const auto& [bucket, words] : shelf.chunks) {
    add_leaf({.count = words.size() / width,
              .words = words.data(),
              .width = width,
              .exponent =
                  static_cast<int>(bucket / PointsBuilder::buckets_a_decade) - largest_exponent});
  }
  store_.plain_ = store_.weighted_ = {};
}

void SortedRows::splice_long_rows() {
  std::vector<Atom>& atoms = store_.long_rows_;
  sort_by(atoms, &Atom::time);
  for (const Atom& atom : atoms) {
    long_bits_.push_back(leading_bits(atom.time));
  }
  std::vector<Leaf> spliced;
  const auto keep = [&](const Leaf& leaf) { spliced.push_back(leaf); };
  std::size_t passed = 0;
  for (auto first = atoms.begin(); first != atoms.end();) {
    const auto last = std::find_if(first, atoms.end(),
                                   [&](const Atom& atom) { return atom.time != first->time; });
    std::ranges::sort(first, last, {}, &Atom::weight);
    const std::size_t place = rank_after(first->time);
    distinct_ += place > passed && time(place - 1) == first->time ? 0U : 1U;
    for_each_leaf(std::exchange(passed, place), place, keep);
    if (spliced.empty() || spliced.back().width != 0) {
      spliced.push_back(
          {.atoms = &*first, .atom_bits = long_bits_.data() + (first - atoms.begin())});
    }
    spliced.back().count += static_cast<std::size_t>(last - first);
    first = last;
  }
  for_each_leaf(passed, size_, keep);
  leaves_.clear();
  last_bits_.clear();
  size_ = 0;
  for (const Leaf& leaf : spliced) {
    add_leaf(leaf);
  }
}

void SortedRows::append(Atom last) {
  distinct_ += size_ > 0 && time(size_ - 1) == last.time ? 0U : 1U;
  const LeadingBits bits = leading_bits(last.time);
  appended_ = std::make_unique<std::pair<Atom, LeadingBits>>(std::move(last), bits);
  add_leaf({.count = 1, .atoms = &appended_->first, .atom_bits = &appended_->second});
}

std::size_t SortedRows::cheap_rows() const {
  if (store_.long_rows_.size() > size_ / 64) {
    return 16;
  }
  return std::ranges::any_of(leaves_, [](const Leaf& leaf) { return leaf.width == 2; }) ? 2048
                                                                                        : 4096;
}

std::size_t SortedRows::leaf_of(std::size_t rank) const {
  const auto after = std::ranges::upper_bound(leaves_, rank, {}, &Leaf::first);
  return static_cast<std::size_t>(after - leaves_.begin()) - 1;
}

Rational SortedRows::time(std::size_t rank) const {
  const Leaf& leaf = leaves_[leaf_of(rank)];
  return leaf.exact_time(rank - leaf.first);
}

LeadingBits SortedRows::bits(std::size_t rank) const {
  const Leaf& leaf = leaves_[leaf_of(rank)];
  return leaf.bits(rank - leaf.first);
}

std::size_t SortedRows::rank(const LeadingBits& bits) const {
  const auto found = std::ranges::lower_bound(last_bits_, bits);
  if (found == last_bits_.end()) {
    return size_;
  }
  const Leaf& leaf = leaves_[static_cast<std::size_t>(found - last_bits_.begin())];
  return leaf.first +
         first_index_not(0, leaf.count, [&](std::size_t i) { return leaf.bits(i) < bits; });
}

template <typename Before>
std::size_t SortedRows::exact_rank(const LeadingBits& least, const LeadingBits& most,
                                   Before before) const {
  const std::size_t first = rank(least);
  const std::size_t last = rank(LeadingBits{most.octave, most.key + 1});
  // The rows in doubt are nearly always copies of one time.
  if (first == last || !before(time(first))) {
    return first;
  }
  return before(time(last - 1))
             ? last
             : first_index_not(first + 1, last - 1, [&](std::size_t i) { return before(time(i)); });
}

std::size_t SortedRows::rank(const Radical& time) const {
  if (time.coefficient().sign() <= 0) {
    return 0;
  }
  if (time.roots().empty()) {
    const LeadingBits bits = leading_bits(time.coefficient());
    return exact_rank(bits, bits, [&](const Rational& own) { return own < time.coefficient(); });
  }
  const Interval near = time.enclose(64);
  return exact_rank(leading_bits(near.lower()), leading_bits(near.upper()),
                    [&](const Rational& own) { return Radical(own) < time; });
}

std::size_t SortedRows::rank_after(const Rational& time) const {
  if (time.sign() <= 0) {
    return 0;
  }
  const LeadingBits bits = leading_bits(time);
  return exact_rank(bits, bits, [&](const Rational& own) { return own <= time; });
}

std::pair<std::size_t, std::size_t> SortedRows::ranks_of(const Rational& time) const {
  if (time.sign() <= 0) {
    return {0, 0};
  }
  const LeadingBits bits = leading_bits(time);
  const std::size_t first = rank(bits);
  const std::size_t last = rank(LeadingBits{bits.octave, bits.key + 1});
  if (first == last ||
      (this->time(first) == time && (first + 1 == last || this->time(last - 1) == time))) {
    return {first, last};
  }
  return {rank(Radical(time)), rank_after(time)};
}

Rational SortedRows::sum(Quantity quantity, std::size_t first, std::size_t last) const {
  WordSum words;
  std::vector<Rational> terms;
  for_each_leaf(first, last, [&](const Leaf& leaf) { leaf.add_to(words, terms, quantity); });
  words.add_to(terms);
  return consched::sum(std::move(terms));
}

void SortedRows::settle_ties(std::span<std::uint32_t> labels) const {
  // The weight and the rank of each row of one time. Long rows are in order of weight already.
  std::vector<std::pair<std::uint64_t, std::size_t>> tied;
  std::vector<std::uint32_t> held;
  const auto settle = [&] {
    std::ranges::sort(tied);
    for (std::size_t i = 0; i < tied.size(); ++i) {
      labels[tied[i].second] = held[i];
    }
    tied.clear();
    held.clear();
  };
  std::pair<std::uint64_t, int> before;
  for_each_leaf(0, labels.size(), [&](const Leaf& leaf) {
    for (std::size_t i = 0; leaf.width == 2 && i < leaf.count; ++i) {
      if (const std::pair own(leaf.time(i).digits, leaf.exponent);
          std::exchange(before, own) != own) {
        settle();
      }
      tied.emplace_back(leaf.words[2 * i + 1], leaf.first + i);
      held.push_back(labels[leaf.first + i]);
    }
  });
  settle();
}

PointsBuilder SortedRows::copy(std::size_t first, std::size_t last, RowChoice keep,
                               const Rational& offset) const {
  const RowMover mover{offset};
  const std::size_t span = last - std::min(first, last);
  // Each part is one stretch of ranks, so that together they are in order already.
  std::vector<PointsBuilder> parts(span > rows_worth_threads ? thread_count() : 1);
  parallel_for(parts.size(), [&](std::size_t part, std::size_t) {
    PointsBuilder rows;
    std::vector<std::size_t> chosen;
    for_each_leaf(first + span * part / parts.size(), first + span * (part + 1) / parts.size(),
                  [&](const Leaf& leaf) {
                    // Without a branch, since the rows that are kept may follow no pattern.
                    chosen.resize(std::max(chosen.size(), leaf.count));
                    const RowChoice own = keep.from(leaf.first);
                    std::size_t count = 0;
                    for (std::size_t i = 0, size = leaf.count; i < size; ++i) {
                      chosen[count] = i;
                      count += own(i) ? 1U : 0U;
                    }
                    mover.add(leaf, std::span(chosen).first(count), rows);
                  });
    parts[part] = std::move(rows);
  });
  for (std::size_t part = 1; part < parts.size(); ++part) {
    parts.front().absorb(std::move(parts[part]));
  }
  return std::move(parts.front());
}

}  // namespace consched
