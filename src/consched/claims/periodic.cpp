#include "consched/claims/periodic.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "consched/claims/catalog.hpp"

namespace consched {
namespace {

Radical stated_power(Platform platform, long numerator) {
  const auto [m, n] = platform;
  return pow(Radical(fraction(m + n, n)), fraction(numerator, m));
}

void require_pattern(Platform platform, const std::vector<PatternEntry>& sorted,
                     const Radical& growth) {
  require_hypothesis(growth > Radical(1), "a growth above 1");
  require_hypothesis(sorted.front().finish.coefficient().sign() > 0 &&
                         sorted.back().finish < sorted.front().finish * growth,
                     "positive finishes that lie less than the growth apart");
  for (const PatternEntry& entry : sorted) {
    require_hypothesis(entry.processor < platform.processors && entry.problem < platform.problems,
                       "contracts on its own processors, for its own problems");
    require_hypothesis(entry.share.sign() > 0 && entry.share <= 1,
                       "shares above 0 and at most 1, so that no contracts overlap");
  }
}

}  // namespace

Platform platform_in(const Instance& instance) {
  return {given(instance.processors), given(instance.problems)};
}

Radical stated_base(Platform platform) {
  return stated_power(platform, std::gcd(platform.processors, platform.problems));
}

Radical stated_ratio(Platform platform) {
  const auto [m, n] = platform;
  return stated_power(platform, m + n) * fraction(n, m);
}

// The run begins m + n periods early. Within m of them each processor that is ever used has had a
// finish, so the lengths are right from then on. Within n more, each problem has had the latest
// copy of every contract that it ever gets, and earlier copies are shorter.
Periodic::Periodic(Platform platform, std::vector<PatternEntry> pattern, Radical growth, long turn)
    : growth_(std::move(growth)) {
  const auto [m, n] = platform;
  std::ranges::stable_sort(pattern, {}, &PatternEntry::finish);
  require_pattern(platform, pattern, growth_);
  std::map<long, Radical> last_finish;
  std::vector<Real> longest(static_cast<std::size_t>(n));
  Radical scale = pow(growth_, -m - n);
  for (long period = 0; period <= m + n; ++period, scale = scale * growth_) {
    for (const PatternEntry& entry : pattern) {
      const Radical finish = entry.finish * scale;
      const Radical free =
          std::exchange(last_finish[(entry.processor + period * turn) % m], finish);
      require_hypothesis(free != finish, "different finishes on each processor");
      if (period >= m) {
        Real& best = longest[static_cast<std::size_t>((entry.problem + period * turn) % n)];
        best = std::max(best, Real(finish * entry.share) - free * entry.share, is_below);
      }
      if (period == m + n) {
        if (!steps_.empty() && steps_.back().time == finish) {
          steps_.pop_back();
        }
        steps_.push_back({finish, std::ranges::min(longest, is_below)});
      }
    }
  }
  require_hypothesis(steps_.front().profit.rational() != 0, "a contract for every problem");
}

Periodic::Periodic(const Instance& instance)
    : Periodic(platform_in(instance), instance.pattern,
               instance.growth ? Radical(*instance.growth) : stated_base(platform_in(instance)),
               given(instance.turn)) {}

Periodic Periodic::round_robin(Platform platform, const Radical& finish) {
  const auto teams = static_cast<std::size_t>(platform.teams());
  return Periodic(teams_finishing_at(platform, std::vector(teams, finish)));
}

Radical Periodic::scale_at(const Radical& time) const {
  const Radical& start = steps_.front().time;
  const Interval periods = log((time / start).enclose(64)) / log(growth_.enclose(64));
  Radical scale = pow(growth_, floor(periods.upper()));
  while (start * scale > time) {
    scale = scale / growth_;
  }
  return scale;
}

std::vector<Periodic::Step>::const_iterator Periodic::step_after(const Radical& time) const {
  return std::ranges::upper_bound(steps_, time, {}, &Step::time);
}

Real Periodic::profit(const Radical& time) const {
  const Radical scale = scale_at(time);
  return std::prev(step_after(time / scale))->profit * scale;
}

Radical Periodic::next_finish(const Radical& time) const {
  const Radical scale = scale_at(time);
  const auto next = step_after(time / scale);
  return (next == steps_.end() ? steps_.front().time * growth_ : next->time) * scale;
}

Real Periodic::robustness() const {
  // Shares of the time stay exact where ratios would not.
  std::vector<Real> shares;
  for (auto step = steps_.begin(); step != steps_.end(); ++step) {
    const Radical next = step + 1 == steps_.end() ? steps_.front().time * growth_ : step[1].time;
    shares.push_back(step->profit / next);
  }
  return 1 / std::ranges::min(shares, is_below);
}

Real Periodic::mean_profit(const Points& points) const {
  std::vector<Real> terms;
  for (const Atom& atom : points.atoms()) {
    terms.push_back(profit(atom.time) * (atom.weight / points.total_weight()));
  }
  return sum(terms);
}

Real Periodic::worst_ratio(const Points& points) const {
  std::vector<Real> shares;
  for (const Atom& atom : points.atoms()) {
    shares.push_back(profit(atom.time) / atom.time);
  }
  return 1 / std::ranges::min(shares, is_below);
}

Instance teams_finishing_at(Platform platform, const std::vector<Radical>& finishes) {
  Instance instance{.processors = platform.processors,
                    .problems = platform.problems,
                    .turn = std::ssize(finishes)};
  for (const Radical& finish : finishes) {
    const long team = std::ssize(instance.pattern);
    instance.pattern.push_back({finish, team, team});
  }
  return instance;
}

void serve_every_problem(Instance& instance) {
  const auto [m, n] = platform_in(instance);
  const long classes = std::gcd(given(instance.turn), n);
  const Rational growth = given(instance.growth);
  // A second contract that finishes at the same time on the same processor has no length.
  std::set<std::pair<Radical, long>> taken;
  std::erase_if(instance.pattern, [&](const PatternEntry& entry) {
    return !taken.emplace(entry.finish, entry.processor).second;
  });
  Rational latest = taken.rbegin()->first.coefficient();
  const Rational end = taken.begin()->first.coefficient() * growth;
  for (long problem = 0; problem < classes; ++problem) {
    if (std::ranges::none_of(instance.pattern, [&](const PatternEntry& entry) {
          return entry.problem % classes == problem;
        })) {
      latest = (latest + end) / 2;
      instance.pattern.push_back({latest, problem % m, problem});
    }
  }
}

std::vector<Platform> sample_platforms() {
  return {{2, 1}, {1, 2}, {2, 2}, {3, 2}, {1, 1}, {3, 1}, {4, 2}, {2, 3}, {6, 9}, {16, 1}};
}

}  // namespace consched
