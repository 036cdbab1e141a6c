#include "consched/advice/points/censoring.hpp"

#include <algorithm>
#include <utility>

#include "consched/support/parallel.hpp"

namespace consched {
namespace {

/// Censored rows from `first` on, which follow this many interruptions.
struct CensoredRun {
  std::size_t first;
  std::size_t rank;
};

constexpr std::size_t censored_batch = 8192;

std::vector<CensoredRun> censored_runs(const SortedRows& interruptions, const SortedRows& censored,
                                       std::size_t count) {
  std::vector<std::vector<CensoredRun>> found((count + censored_batch - 1) / censored_batch);
  parallel_for(found.size(), [&](std::size_t batch, std::size_t) {
    const std::size_t first = batch * censored_batch;
    LeadingBits next;
    censored.for_each_row(
        first, std::min(count, first + censored_batch), 0,
        [&](std::size_t row, const LeadingBits& time, const LeadingBits&, bool repeats) {
          if (repeats || (row > first && time < next)) {
            return;
          }
          std::size_t rank = interruptions.rank(time);
          if (interruptions.bits(rank) == time) {
            rank = interruptions.rank_after(censored.time(row));
          }
          next = interruptions.bits(rank);
          found[batch].push_back({row, rank});
        });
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

}  // namespace

std::size_t Reweighting::steps_before(std::size_t rank) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(ranks, rank) - ranks.begin());
}

std::size_t Reweighting::exact_bits() const {
  std::size_t bits = 0;
  for (std::size_t i = 0; i < ranks.size(); ++i) {
    bits += mpz_sizeinbase(mpq_numref((*ratios)[i].raw()), 2);
  }
  return bits;
}

Reweighting kaplan_meier(const SortedRows& interruptions, const SortedRows& censored,
                         std::size_t count) {
  std::vector<CensoredRun> runs = censored_runs(interruptions, censored, count);
  const std::size_t steps = runs.size();
  runs.push_back({count, interruptions.size()});
  const auto weight_between = [&](std::size_t from, std::size_t to) {
    return std::pair(interruptions.sum(Quantity::weight, runs[from].rank, runs[to].rank),
                     censored.sum(Quantity::weight, runs[from].first, runs[to].first));
  };

  const std::size_t batches = (steps + censored_batch - 1) / censored_batch;
  const auto start_of = [&](std::size_t batch) { return std::min(steps, batch * censored_batch); };
  std::vector<Rational> later(batches + 1);
  for (std::size_t batch = batches; batch-- > 1;) {
    const auto [ended, left] = weight_between(start_of(batch), start_of(batch + 1));
    later[batch] = later[batch + 1] + ended + left;
  }
  std::vector<Rational> ratios(steps);
  std::vector<LeadingBits> products(steps);
  parallel_for(batches, [&](std::size_t batch, std::size_t) {
    Rational at_risk = later[batch + 1];
    for (std::size_t step = start_of(batch + 1); step-- > start_of(batch);) {
      auto [rest, left] = weight_between(step, step + 1);
      rest += at_risk;
      at_risk = std::move(left) + rest;
      ratios[step] = at_risk / rest;
      products[step] = leading_bits(ratios[step]);
    }
  });
  Reweighting result;
  for (std::size_t step = 0; step < steps; ++step) {
    result.ranks.push_back(runs[step].rank);
    products[step] = step == 0 ? products[0] : cut_product(products[step - 1], products[step]);
  }
  result.ratios = std::make_shared<std::vector<Rational>>(std::move(ratios));
  result.products = std::make_shared<std::vector<LeadingBits>>(std::move(products));
  return result;
}

}  // namespace consched
