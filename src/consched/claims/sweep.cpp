#include "consched/claims/sweep.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/periodic.hpp"

namespace consched {
namespace {

bool one_in(Random& random, long odds) { return random.between(1, odds) == 1; }

Advice random_family(Random& random) {
  // Each draw is a statement of its own: the order of a call's arguments depends on the compiler.
  const Rational scale = random_time(random);
  const Rational narrowing = ldexp(Rational(1), -random.between(0, 8));
  const Rational spread = random.unit(100) * narrowing;
  switch (random.between(0, 7)) {
    case 0:
      return uniform(one_in(random, 4) ? Rational() : scale * (1 - spread), scale * (1 + spread));
    case 1:
      return normal(scale, scale * spread * 2);
    case 2:
      return hardest(scale);
    case 3:
      return lognormal(fraction(random.between(-100, 100), 10), spread);
    case 4:
      return exponential(scale);
    case 5:
      return weibull(1 / (2 * spread), scale);
    case 6:
      return gamma_advice(fraction(random.between(5, 300), 10), scale);
    default:
      return pareto(1 + 4 * spread, scale);
  }
}

std::vector<SliceMove> random_moves(Random& random, const Rational& scale) {
  std::set<Rational> ends;
  const long count = 2 * random.between(1, 4);
  while (std::ssize(ends) < count) {
    ends.insert(scale * (1 + fraction(random.between(0, 1000), 1000)));
  }
  std::vector<SliceMove> moves;
  for (auto end = ends.begin(); end != ends.end();) {
    SliceMove move{*end++, *end++, one_in(random, 2) ? Rational(1) : random.unit(10)};
    const Rational distance = random_share(random);
    move.scales = one_in(random, 2);
    move.to = (one_in(random, 2) ? 1 - distance : 1 + 3 * distance) * (move.scales ? 1 : move.from);
    moves.push_back(std::move(move));
  }
  return moves;
}

/// A multiple of 2^-30 in [0, 1).
Rational grid_at(double coordinate) {
  constexpr long steps = 1L << 30U;
  return fraction(std::min(std::lround(coordinate * steps), steps - 1), steps);
}

}  // namespace

Rational random_time(Random& random) {
  const Rational digits = random.between(1, 9999);
  if (one_in(random, 4)) {
    return digits / random.between(1, 99);
  }
  return digits * pow(Rational(10), one_in(random, 8) ? random.between(-60, 60) : -2);
}

Rational random_share(Random& random) {
  const Rational share = random.unit(1000);
  return one_in(random, 2) ? share : share * pow(Rational(10), -random.between(1, 12));
}

Radical random_finish(Random& random) {
  if (one_in(random, 2)) {
    return random_time(random);
  }
  const long size = random.between(1, 64);
  return {1, fraction(random.between(0, size - 1), size)};
}

Points random_points(Random& random, long most, bool weighted) {
  const long count = random.between(1, one_in(random, 2) ? std::min(most, 6L) : most);
  std::vector<Atom> atoms;
  while (std::ssize(atoms) < count) {
    Rational time = random_time(random);
    if (!atoms.empty() && one_in(random, 4)) {
      time = ldexp(atoms.back().time, random.between(1, 3));
      time *= 1 + hair() * random.between(-1, 1);
    }
    // Weights that undo the size of the times keep one large time from deciding everything.
    const Rational weight = ldexp(Rational(random.between(1, 99)), -octave(time));
    atoms.push_back({std::move(time), weighted ? weight : 1});
  }
  return Points(std::move(atoms));
}

Advice random_advice(Random& random) {
  if (one_in(random, 2)) {
    return random_points(random, 40, !one_in(random, 4));
  }
  Advice family = random_family(random);
  if (one_in(random, 4)) {
    // A time inside the support, below the mean.
    const Rational spread = (family.mean() - family.earliest()).tighten(8).with_bits(8).lower();
    const Rational time = family.earliest() + spread * random.unit(10);
    const auto change =
        std::array{cap, shift, after}.at(static_cast<std::size_t>(random.between(0, 2)));
    family = change(family, time);
  }
  if (!one_in(random, 4)) {
    return family;
  }
  const Advice other = one_in(random, 2) ? random_family(random) : random_points(random, 4, false);
  const Rational share = random.unit(10);
  return mix({{share, family}, {1 - share, other}});
}

Rational random_robustness(Random& random) {
  return one_in(random, 4) ? Rational(4) : 4 + 6 * random_share(random);
}

std::vector<Rational> random_robust_list(Random& random, const Rational& first,
                                         const Rational& robustness) {
  std::vector<Rational> lengths;
  Rational room = first;
  for (long left = random.between(1, 12); left > 0 && room.sign() > 0; --left) {
    lengths.push_back(one_in(random, 2) ? room : room * (1 - random_share(random)));
    room = robustness * std::ranges::max(lengths) - sum(lengths);
  }
  return lengths;
}

Platform random_platform(Random& random) {
  const long processors = random.between(1, 6);
  return {processors, random.between(1, one_in(random, 2) ? 2 : 6)};
}

Instance random_perturbation(Random& random) {
  const Rational scale = random_time(random);
  Instance instance{.finishes = {random_finish(random)}, .scale = scale};
  instance.moves = one_in(random, 3)
                       ? early_adversary(scale, schedule_in(instance), random_share(random))
                       : random_moves(random, scale);
  return instance;
}

Rational phase_at(double coordinate) { return 1 + grid_at(coordinate); }

Rational size_at(double coordinate, long octaves) {
  const Rational position = grid_at(coordinate) * octaves;
  return ldexp(1 + position - floor(position), floor(position).to_long() - octaves);
}

Points points_at(std::span<const double> phases, std::span<const double> weights) {
  std::vector<Atom> atoms;
  atoms.reserve(phases.size());
  for (std::size_t i = 0; i < phases.size(); ++i) {
    atoms.push_back(
        {phase_at(phases[i]), weights.empty() ? 1 : fraction(1, 128) + grid_at(weights[i])});
  }
  return Points(std::move(atoms));
}

SearchSpace points_space(long count, bool weighted) {
  const auto k = static_cast<std::size_t>(count);
  return {weighted ? 2 * k : k, [k](std::span<const double> point) {
            return Instance{.advice = points_at(point.first(k), point.subspan(k))};
          }};
}

SearchSpace points_space(long count, bool weighted, Platform platform) {
  const SearchSpace octave = points_space(count, weighted);
  const Rational rise = stated_base(platform).enclose(16).upper() - 1;
  return {octave.dimensions, [=](std::span<const double> point) {
            const Instance plain = octave.instance(point);
            std::vector<Atom> atoms = points_in(plain).atoms();
            for (Atom& atom : atoms) {
              atom.time = 1 + (atom.time - 1) * rise;
            }
            return Instance{.advice = Points(std::move(atoms)),
                            .processors = platform.processors,
                            .problems = platform.problems};
          }};
}

SearchSpace perturbation_space() {
  return {4, [](std::span<const double> point) {
            const Rational finish = phase_at(point[0]);
            // The middle of a coordinate's range is the finish time; each half is logarithmic.
            const auto time_at = [&](double coordinate) {
              const Rational distance = size_at(std::abs(2 * coordinate - 1), 24);
              return finish * (coordinate < 0.5 ? 1 - distance : 1 + distance);
            };
            const Rational from = std::clamp(time_at(point[1]), Rational(1), phase_at(1));
            const Rational until = std::min(from + size_at(point[2], 12), Rational(2));
            return Instance{
                .finishes = {finish}, .scale = 1, .moves = {{from, until, 1, time_at(point[3])}}};
          }};
}

}  // namespace consched
