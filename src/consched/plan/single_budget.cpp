#include "consched/plan/single_budget.hpp"

#include <queue>

#include "consched/number/outward.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/first/search/searches.hpp"

namespace consched {
namespace {

/// The finish times in (low, high].
struct FinishRange {
  double bound;
  double low;
  double high;

  bool operator<(const FinishRange& other) const { return bound < other.bound; }
};

/// Branch and bound: in a range, no finish is worth more than the last, or likelier than the first.
Rational best_single_finish(const Distribution& distribution) {
  constexpr int most_ranges = 20000;
  const double enough = 1 + (distribution.discrete != nullptr ? 1e-12 : 1e-6);
  const long unit = distribution.unit;
  std::priority_queue<FinishRange> open;
  const auto add = [&](double low, double high) {
    if (low < high) {
      open.push({distribution.worth(high) * distribution.survival(low), low, high});
    }
  };
  add(distribution.start / 2, distribution.end);
  std::pair<double, Rational> best{-1, 0};
  for (int count = 0;
       count < most_ranges && !open.empty() && open.top().bound > best.first * enough; ++count) {
    const auto [bound, low, high] = open.top();
    open.pop();
    const double middle = std::sqrt(low) * std::sqrt(high);
    const auto offer = [&](const Rational& finish) {
      const double time = outward::down(ldexp(finish, -unit));
      if (const double worth =
              distribution.worth(time) * distribution.survival(outward::down(time));
          worth > best.first) {
        best = {worth, finish};
      }
    };
    // Until the next advised time, a later finish is as likely and worth no less.
    double from = low;
    if (const auto corner = distribution.corner(outward::exact(low, unit));
        corner && *corner <= outward::exact(high, unit)) {
      offer(*corner);
      from = distribution.discrete != nullptr ? outward::up(ldexp(*corner, -unit)) : low;
    } else if (distribution.discrete != nullptr) {
      continue;
    }
    if (distribution.discrete == nullptr) {
      offer(short_decimal(outward::exact(low, unit), outward::exact(high, unit)));
    }
    if (low < middle && middle < high) {
      add(from, middle);
      add(std::max(from, middle), high);
    }
  }
  return best.second.sign() > 0 ? best.second : ldexp(1, unit);
}

}  // namespace

Schedule best_single_budget(const Advice& advice, const Worth& worth, Platform platform) {
  const long turns = (platform.problems + platform.processors - 1) / platform.processors;
  const Tails tails(advice);
  Rational length =
      best_single_finish(distribution_of(tails, fraction(1, 10000), worth.slowed(turns))) / turns;
  // On a level stretch, the shortest length is as good, and safer.
  const Rational reached = worth(length);
  const auto same = std::ranges::lower_bound(worth.knots(), reached, {}, &Worth::Knot::worth);
  if (reached.sign() > 0 && same != worth.knots().end() && same->worth == reached) {
    length = same->length;
  }
  return Schedule::dealt(platform,
                         std::vector(static_cast<std::size_t>(platform.problems), length));
}

}  // namespace consched
