#include "consched/plan/parallel/round_robin.hpp"

#include <algorithm>
#include <cmath>

#include "consched/number/outward.hpp"

namespace consched {
namespace {

/// The fraction with the least denominator in a closed range of positive numbers.
Rational simplest_between(const Rational& low, const Rational& high) {
  const Rational whole = floor(low);
  return ceil(low) <= high ? ceil(low)
                           : whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole));
}

/// A base from b to b·(R/r)^(1/n). After a geometric schedule of base b, round robin with such a
/// base keeps R: no length is a smaller share of its finish, and n rounds gain at most R/r.
Rational nearest_base(const Growth& least, const Rational& robustness) {
  if (const auto exact = least.base().rational()) {
    return *exact;
  }
  const Real spare = robustness - Real(least.robustness());
  const Rational room = spare.tighten(8).lower() / (robustness * least.platform().team().problems);
  const Interval base = least.base().enclose(64 - octave(room));
  return simplest_between(base.upper(),
                          base.lower() + std::min(base.lower() * room, (base.lower() - 1) / 4));
}

}  // namespace

Rational default_robustness(Platform platform) {
  const Radical thousandths = Growth(platform).robustness() * Rational(1000);
  const Rational below = floor(thousandths.enclose(128).lower());
  const Rational above = Radical(below) == thousandths ? below : below + 1;
  return above / 1000;
}

std::vector<Rational> round_robin_bases(Platform platform, const Rational& robustness) {
  const Growth least(platform);
  const auto m = static_cast<double>(platform.team().processors);
  const auto n = static_cast<double>(platform.team().problems);
  const double best = std::log(Real(least.base()).approximate());
  // The last logarithm of a base, on the way from the best one to a limit, that keeps R.
  const auto last_towards = [&](double limit) {
    double keeps = best;
    for (int step = 0; step < 60; ++step) {
      const double middle = (keeps + limit) / 2;
      const bool is_robust =
          std::exp(n * middle) <= -std::expm1(-m * middle) * robustness.approximate();
      (is_robust ? keeps : limit) = middle;
    }
    return keeps;
  };
  // Lower bases would need very many contracts, and higher ones overflow a double.
  const double lowest = last_towards(best / 4);
  const double highest = last_towards(std::min(200 / (m + n), 10.0));
  std::vector<Rational> bases{nearest_base(least, robustness)};
  for (const double share : {0.3, 0.6, 1.0}) {
    for (const double last : {highest, lowest}) {
      const auto at = [&](double part) {
        return outward::exact(std::exp(best + (last - best) * part));
      };
      const auto [low, high] = std::minmax({at(share), at(share - 0.05)});
      const Rational base = simplest_between(low, high);
      if (std::abs(last - best) > 1e-6 && std::ranges::count(bases, base) == 0 &&
          Growth(platform, base).robustness() <= Radical(robustness)) {
        bases.push_back(base);
      }
    }
  }
  return bases;
}

// Each finish is rounded down to a grid, and then moved earlier by two steps of it for each
// contract that follows. So no contract gets shorter. The first ones gain what the infinite past
// had used.
std::optional<Schedule> cut_to_first(const Geometric& geometric, const FirstClass& among,
                                     const Rational& start, const Rational& end) {
  const Growth& growth = geometric.growth();
  const Platform team = growth.platform().team();
  long first = geometric.last_finished(std::min(start, among.first)) + 1 - team.problems;
  if (among.shortest.sign() > 0) {
    const Rational least = among.shortest / growth.length_share();
    const long before = geometric.last_finished(least);
    first = std::max(first, geometric.finish(before) == Radical(least) ? before : before + 1);
  }
  if (geometric.finish(first + team.problems - 1) > Radical(among.first)) {
    return std::nullopt;
  }
  const long last =
      std::max(geometric.last_finished(end) + 1, first + team.problems + team.processors);
  const Rational past = geometric.finish(first - team.processors).enclose(64).lower();
  const Rational grid =
      pow(Rational(10), (octave(past / (last - first + 1)) - 16) * 30103 / 100000 - 1);
  const Bits bits = 96 + octave(geometric.finish(last) / grid);
  const Interval base = growth.base().enclose(bits);
  Interval time = geometric.finish(first).enclose(bits);
  std::vector<Rational> free_since(static_cast<std::size_t>(team.processors));
  std::vector<Contract> contracts;
  for (long i = 0; first + i <= last; ++i, time = time * base) {
    const Rational finish = (floor(time.lower() / grid) - 2 * (last - first - i)) * grid;
    Rational& free = free_since[static_cast<std::size_t>(i % team.processors)];
    contracts.push_back(
        {finish - std::exchange(free, finish), finish, i % team.processors, i % team.problems});
  }
  return Schedule(team, std::move(contracts), nearest_base(growth, among.robustness));
}

}  // namespace consched
