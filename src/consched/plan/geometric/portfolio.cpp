#include "consched/plan/geometric/portfolio.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>
#include <vector>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/family_profit.hpp"
#include "consched/evaluate/phases/profit_curve.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Bits first_accuracy = 20;
constexpr Bits last_accuracy = 2560;
/// A round of refinement may cost as much as this many terms of a profit at low precision.
constexpr long refinement_budget = 200000;

/// The member with phase lowest·b^(step/size), standing for those from it to before `end`.
struct MemberRange {
  long step;
  long end;
  Interval height;
  Interval profit;
};

class PortfolioSearch {
 public:
  PortfolioSearch(const Advice& advice, long size, Radical lowest, const Growth& growth)
      : curve_(advice, growth), size_(size), lowest_(std::move(lowest)) {}

  /// Halves ranges of members, and drops those whose first member shows that none can win.
  std::vector<MemberRange> unbeaten(const Progress& progress) {
    std::vector<MemberRange> open{{0, size_, Interval(), Interval()}};
    evaluate(open, first_accuracy);
    std::vector<MemberRange> single;
    long undone = size_;
    while (!open.empty()) {
      std::vector<MemberRange> kept;
      std::vector<MemberRange> fresh;
      for (MemberRange& range : open) {
        const long count = range.end - range.step;
        if (less(range.height * phase(range.end - 1).enclose(32), best_) == Truth::yes) {
          undone -= count;
        } else if (count == 1) {
          single.push_back(std::move(range));
          --undone;
        } else {
          const long middle = range.step + count / 2;
          fresh.push_back({middle, std::exchange(range.end, middle), Interval(), Interval()});
          kept.push_back(std::move(range));
        }
      }
      evaluate(fresh, first_accuracy);
      std::ranges::move(fresh, std::back_inserter(kept));
      open = std::move(kept);
      if (progress) {
        const auto evaluated = open.size() + static_cast<std::size_t>(size_ - undone);
        progress(evaluated, static_cast<std::size_t>(size_));
      }
    }
    drop_beaten(single);
    return single;
  }

  void refine(std::vector<MemberRange>& members) {
    for (Bits accuracy = 2 * first_accuracy;
         members.size() > 1 && accuracy <= last_accuracy &&
         std::ssize(members) * cost(accuracy) <= refinement_budget;
         accuracy *= 2) {
      evaluate(members, accuracy);
      drop_beaten(members);
    }
  }

 private:
  Radical phase(long step) const {
    return lowest_ * pow(curve_.growth().base(), fraction(step, size_));
  }

  /// Doubling the accuracy at most doubles the terms, and a term costs about the square of it.
  long cost(Bits accuracy) const {
    long terms = 0;
    for (const Advice::Component& component : curve_.advice().components()) {
      const ProfitSum half =
          profit_sum(*component.family, Radical(1), accuracy / 2 + 16, curve_.growth());
      terms += 2 * (half.last - half.first);
    }
    return terms * (1 + accuracy * accuracy / (160L * 160L));
  }

  void evaluate(std::vector<MemberRange>& members, Bits accuracy) {
    parallel_for(members.size(), [&](std::size_t i, std::size_t) {
      const Radical at = phase(members[i].step);
      members[i].profit = curve_.profit(at, accuracy);
      members[i].height = members[i].profit / at.enclose(32);
    });
    for (const MemberRange& member : members) {
      best_ = max(best_, member.profit);
    }
  }

  void drop_beaten(std::vector<MemberRange>& members) const {
    std::erase_if(members, [&](const auto& m) { return less(m.profit, best_) == Truth::yes; });
  }

  ProfitCurve curve_;
  long size_;
  Radical lowest_;
  Interval best_;
};

}  // namespace

Selection select_from_portfolio(const Advice& advice, long size, const Progress& progress,
                                const Rational& stretch, const Growth& growth) {
  if (size < 1 || size > largest_portfolio) {
    throw InputError(
        fmt::format("a portfolio holds from 1 to {} schedules, not {}", largest_portfolio, size));
  }
  const auto member = [&](long index) {
    return Geometric::finishing_at(
        Geometric::portfolio_member(index, size, growth).phase() * stretch, growth);
  };
  // The phases fall as the index rises, until they wrap around.
  const Radical top = member(0).phase();
  const long lowest = *std::ranges::partition_point(
                          std::views::iota(1L, size + 1),
                          [&](long index) { return index < size && member(index).phase() < top; }) -
                      1;
  const auto index_of = [=](long step) { return (size + lowest - step) % size; };
  if (const Points* points = advice.discrete()) {
    const DiscreteChoice best = best_member(*points, size, member(lowest).phase(), growth);
    const Radical rise = best.schedule.phase() / member(lowest).phase();
    return {index_of((exact_logarithm(rise, growth.base()).value_or(0) * size).to_long()),
            best.schedule, best.consistency, best.gap};
  }
  long index = 0;
  Rational gap;
  if (size > 1 && !is_flat(advice, growth)) {
    PortfolioSearch search(advice, size, member(lowest).phase(), growth);
    std::vector<MemberRange> members = search.unbeaten(progress);
    search.refine(members);
    const MemberRange& chosen =
        *std::ranges::min_element(members, {}, [&](const auto& m) { return index_of(m.step); });
    index = index_of(chosen.step);
    for (const MemberRange& other : members) {
      if (&other != &chosen) {
        gap = std::max(gap, (other.profit / chosen.profit - 1).with_bits(16).upper());
      }
    }
  }
  const Geometric schedule = member(index);
  return {index, schedule, consistency(schedule, advice), gap};
}

}  // namespace consched
