#include "consched/evaluate/served.hpp"

#include <algorithm>
#include <utility>

namespace consched {
namespace {

/// Σ factor(profit)·quantity over the rows.
template <typename Factor>
Real weighted_sum(const std::vector<Served>& served, const Points& points, Quantity quantity,
                  Factor factor) {
  std::vector<Real> terms;
  Real before;
  for (const Served& rows : served) {
    const Real& own = factor(rows.profit);
    terms.push_back((own - std::exchange(before, own)) * points.from(quantity, rows.first));
  }
  return sum(terms);
}

const Served& worst_served(const std::vector<Served>& served, const Points& points) {
  if (served.front().profit.rational() == 0) {
    return served.front();
  }
  return *std::ranges::max_element(served, [&](const Served& a, const Served& b) {
    return is_below(b.profit * points.time(a.last - 1), a.profit * points.time(b.last - 1));
  });
}

}  // namespace

std::vector<Served> served_by(const Schedule& schedule, const Points& points, const Worth& worth) {
  const Schedule whole = schedule.listed_past(points.latest());
  std::vector<Served> served;
  for (std::size_t first = 0; first < points.size(); first = served.back().last) {
    const Radical time = points.time(first);
    const auto next = whole.next_finish(time);
    // A geometric schedule needs no second search for its profit.
    const auto& geometric = whole.geometric();
    const Radical profit =
        geometric && next ? *next / geometric->growth().robustness() : whole.profit(time);
    served.push_back({worth(profit), first, next ? points.rank(*next) : points.size()});
  }
  return served;
}

Real mean_profit(const std::vector<Served>& served, const Points& points) {
  return weighted_sum(served, points, Quantity::weight, std::identity());
}

Rational worst_time(const std::vector<Served>& served, const Points& points) {
  const Served& rows = worst_served(served, points);
  return points.time(rows.profit.rational() == 0 ? rows.first : rows.last - 1);
}

std::optional<Real> ratio_of(const std::vector<Served>& served, const Points& points,
                             Objective objective) {
  if ((objective == Objective::expected ? served.back() : served.front()).profit.rational() == 0) {
    return std::nullopt;
  }
  if (objective == Objective::expected) {
    return points.from(Quantity::moment, 0) / mean_profit(served, points);
  }
  if (objective == Objective::worst) {
    const Served& rows = worst_served(served, points);
    return Real(points.time(rows.last - 1)) / rows.profit;
  }
  return weighted_sum(served, points, Quantity::moment,
                      [](const Real& profit) { return 1 / profit; });
}

}  // namespace consched
