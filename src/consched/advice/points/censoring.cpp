#include "consched/advice/points/censoring.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// Censored rows from `first` on, which follow this many interruptions.
struct CensoredRun {
  std::size_t first;
  std::size_t rank;
};

/// Even a few items make several batches, so that they take the way that many do.
std::size_t censored_batch(std::size_t items) {
  return std::min<std::size_t>(items / 3 + 1, 32768);
}

/// A few batches are done in turn, since threads would cost more than they save.
void for_each_batch(std::size_t items, const std::function<void(std::size_t batch)>& work) {
  const std::size_t batches = (items + censored_batch(items) - 1) / censored_batch(items);
  const std::size_t at_once = items < 4096 ? batches + 1 : 1;
  parallel_for((batches + at_once - 1) / at_once, [&](std::size_t index, std::size_t) {
    for (std::size_t i = index * at_once; i < std::min(batches, (index + 1) * at_once); ++i) {
      work(i);
    }
  });
}

/// Merges the censored rows from `first` to before `last` with the interruptions.
std::vector<CensoredRun> runs_between(const SortedRows& rows, const SortedRows& censored,
                                      std::size_t first, std::size_t last) {
  std::size_t rank = rows.rank_after(censored.time(first));
  std::vector<SortedRows::Leaf> passed;
  rows.for_each_leaf(rank, rows.rank_after(censored.time(last - 1)),
                     [&](const SortedRows::Leaf& leaf) { passed.push_back(leaf); });
  std::vector<CensoredRun> runs{{first, rank}};
  auto next = passed.begin();
  censored.for_each_leaf(first, last, [&](const SortedRows::Leaf& leaf) {
    for (std::size_t i = 0; i < leaf.count; ++i) {
      while (next != passed.end() && !leaf.is_before(i, *next, rank - next->first)) {
        next += ++rank == next->first + next->count ? 1 : 0;
      }
      if (rank != runs.back().rank) {
        runs.push_back({leaf.first + i, rank});
      }
    }
  });
  return runs;
}

std::vector<CensoredRun> censored_runs(const SortedRows& rows, const SortedRows& censored,
                                       std::size_t count) {
  const std::size_t length = censored_batch(count);
  std::vector<std::vector<CensoredRun>> found(count / length + 1);
  for_each_batch(count, [&](std::size_t batch) {
    found[batch] =
        runs_between(rows, censored, batch * length, std::min(count, (batch + 1) * length));
  });
  std::vector<CensoredRun> runs;
  for (const std::vector<CensoredRun>& batch : found) {
    for (const CensoredRun& run : batch) {
      if (runs.empty() || runs.back().rank != run.rank) {
        runs.push_back(run);
      }
    }
  }
  return runs;
}

Rational step_ratio(const Rational& at_risk, const Rational& rest) { return at_risk / rest; }

StepRatios::Counts step_ratio(std::size_t at_risk, std::size_t rest) {
  const std::size_t common = std::gcd(at_risk - rest, rest % (at_risk - rest));
  return {at_risk / common, rest / common};
}

LeadingBits leading_bits(const StepRatios::Counts& ratio) {
  const unsigned place = highest_place(ratio[0] / ratio[1]);
  return {place, low_half((Wide{ratio[0]} << (LeadingBits::key_bits - place)) / ratio[1])};
}

/// `runs` ends with a mark for the rows that outlive the log. weight(rows, first, last) is a count
/// or a Rational.
template <typename WeightOf>
Reweighting reweighting_for(const std::vector<CensoredRun>& runs, const SortedRows& rows,
                            const SortedRows& censored, WeightOf weight) {
  const auto weight_between = [&](std::size_t from, std::size_t to) {
    return std::pair(weight(rows, runs[from].rank, runs[to].rank),
                     weight(censored, runs[from].first, runs[to].first));
  };
  const std::size_t steps = runs.size() - 1;
  const std::size_t length = censored_batch(steps);
  const std::size_t batches = (steps + length - 1) / length;
  const auto start_of = [&](std::size_t batch) { return std::min(steps, batch * length); };
  std::vector later(batches + 1, weight(censored, runs.back().first, censored.size()));
  for (std::size_t batch = batches; batch-- > 1;) {
    const auto [ended, left] = weight_between(start_of(batch), start_of(batch + 1));
    later[batch] = later[batch + 1] + ended + left;
  }
  std::vector<decltype(step_ratio(later[0], later[0]))> ratios(steps);
  std::vector<LeadingBits> products(steps);
  for_each_batch(steps, [&](std::size_t batch) {
    auto at_risk = later[batch + 1];
    for (std::size_t step = start_of(batch + 1); step-- > start_of(batch);) {
      auto [rest, left] = weight_between(step, step + 1);
      rest += at_risk;
      at_risk = std::move(left) + rest;
      ratios[step] = step_ratio(at_risk, rest);
      products[step] = leading_bits(ratios[step]);
    }
  });
  Reweighting result;
  result.ranks.reserve(steps);
  for (std::size_t step = 0; step < steps; ++step) {
    result.ranks.push_back(runs[step].rank);
    products[step] = step == 0 ? products[0] : cut_product(products[step - 1], products[step]);
  }
  result.ratios = std::make_shared<StepRatios>(std::move(ratios));
  result.products = std::make_shared<std::vector<LeadingBits>>(std::move(products));
  return result;
}

/// A GrownSum as it is formed, in whole numbers that are multiplied in place.
class GrowingSum {
 public:
  void grow(const StepRatios::Terms& ratio) {
    for (auto& [exponent, digits] : words_) {
      multiply(digits, ratio.below);
    }
    if (result_.sum.sign() != 0) {
      Rational factor;
      mpq_set_z(factor.raw(), ratio.below);
      result_.sum *= factor;
    }
    multiply(result_.growth, ratio.above);
    multiply(result_.below, ratio.below);
  }

  void add(Wide value, int exponent) {
    auto part = std::ranges::find(words_, exponent, &Words::value_type::first);
    if (part == words_.end()) {
      part = words_.insert(part, {exponent, 0});
    }
    const std::array<mp_limb_t, 2> limbs{low_half(value), high_half(value)};
    mpz_t view;
    mpz_addmul(mpq_numref(part->second.raw()), mpq_numref(result_.growth.raw()),
               mpz_roinit_n(view, limbs.data(), 2));
  }

  void add(std::vector<Rational> terms) { result_.sum += sum(std::move(terms)) * result_.growth; }

  GrownSum finished() && {
    for (auto& [exponent, digits] : words_) {
      result_.sum += std::move(digits) * pow(Rational(10), exponent);
    }
    return std::move(result_);
  }

 private:
  using Words = std::vector<std::pair<int, Rational>>;

  static void multiply(Rational& whole, mpz_srcptr factor) {
    mpz_ptr value = mpq_numref(whole.raw());
    mpz_mul(value, value, factor);
  }

  /// The part of the sum that comes from words, for each power of ten.
  Words words_;
  GrownSum result_;
};

}  // namespace

StepRatios::Terms StepRatios::terms(std::size_t step) const {
  Terms terms{};
  if (counts_.empty()) {
    *terms.above = *mpq_numref(fractions_[step].raw());
    *terms.below = *mpq_denref(fractions_[step].raw());
  } else {
    mpz_roinit_n(terms.above, &counts_[step].front(), 1);
    mpz_roinit_n(terms.below, &counts_[step].back(), 1);
  }
  return terms;
}

Rational StepRatios::operator[](std::size_t step) const {
  return counts_.empty() ? fractions_[step] : fraction(counts_[step][0], counts_[step][1]);
}

std::size_t StepRatios::bits(std::size_t step) const {
  return mpz_sizeinbase(terms(step).above, 2);
}

std::size_t Reweighting::steps_before(std::size_t rank) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(ranks, rank) - ranks.begin());
}

std::size_t Reweighting::exact_bits() const {
  std::size_t bits = 0;
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    bits += ratios->bits(i);
  }
  return bits;
}

Reweighting kaplan_meier(const SortedRows& rows, std::size_t ended, const SortedRows& censored,
                         std::size_t outliving) {
  std::vector<CensoredRun> runs = censored_runs(rows, censored, outliving);
  runs.push_back({outliving, ended});
  if (rows.unweighted_rows() >= ended && censored.unweighted_rows() == censored.size()) {
    return reweighting_for(
        runs, rows, censored,
        [](const SortedRows&, std::size_t first, std::size_t last) { return last - first; });
  }
  return reweighting_for(runs, rows, censored,
                         [](const SortedRows& of, std::size_t first, std::size_t last) {
                           return of.sum(Quantity::weight, first, last);
                         });
}

GrownSum grown_sum(const SortedRows& rows, const Reweighting& steps, Quantity quantity,
                   std::size_t start, std::size_t first, std::size_t last) {
  GrowingSum total;
  std::size_t step = steps.steps_before(start);
  rows.for_each_leaf(first, last, [&](const SortedRows::Leaf& leaf) {
    for (std::size_t from = 0; from < leaf.count;) {
      for (; step < steps.ranks.size() && steps.ranks[step] <= leaf.first + from; ++step) {
        total.grow(steps.ratios->terms(step));
      }
      const std::size_t to = step < steps.ranks.size()
                                 ? std::min(leaf.count, steps.ranks[step] - leaf.first)
                                 : leaf.count;
      std::vector<Rational> terms;
      leaf.slice(std::exchange(from, to), to).add_to(total, terms, quantity);
      if (!terms.empty()) {
        total.add(std::move(terms));
      }
    }
  });
  return std::move(total).finished();
}

}  // namespace consched
