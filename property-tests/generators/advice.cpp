#include <algorithm>
#include <array>
#include <tuple>

#include "consched/claims/constructions.hpp"
#include "consched/support/error.hpp"
#include "property-tests/generators/generators.hpp"

namespace consched::gen {
namespace {

Points evenly_spaced(const Geometric& near) {
  const long count = pick(1, 12);
  const Points even = evenly_spaced_points(count, time_near(near));
  const bool balanced = !one_in(3);
  std::vector<Atom> atoms;
  for (const Atom& atom : even.atoms()) {
    const long shift = pick(0, 2);
    atoms.push_back({ldexp(atom.time, shift), balanced ? ldexp(atom.weight, -shift) : 1});
  }
  return Points(std::move(atoms));
}

/// Weights under which every aligned schedule has the same expected, or the same average, ratio.
Points exactly_tied(const Geometric& near) {
  const std::vector<Rational> phases = distinct_phases(Points(few_atoms(near)));
  const bool average = one_in(2);
  std::vector<Atom> atoms;
  atoms.reserve(phases.size());
  for (std::size_t j = 0; j < phases.size(); ++j) {
    const Rational before = phase_before(phases, j);
    atoms.push_back({before, (phases[j] - before) / before / (average ? 1 : phases[j])});
  }
  return Points(std::move(atoms));
}

/// Rows as a log gives them: decimals, perhaps with weights, perhaps censored, now and then beside
/// a fraction.
Points few_rows() {
  const bool weighted = one_in(3);
  const bool censored = one_in(3);
  const auto decimal = [] {
    const long digits = pick(1, one_in(2) ? 1L << pick(4, 62) : 20);
    return Decimal{static_cast<std::uint64_t>(digits),
                   static_cast<int>(pick_signed(one_in(4) ? largest_exponent + 2 : 1))};
  };
  std::array<PointsBuilder, 2> rows;
  for (const auto& [time, weight, side, third] : pick_list(12, [=] {
         const Decimal own = decimal();
         const Decimal count = weighted ? decimal() : Decimal{1, 0};
         const bool left = censored && one_in(2);
         return std::tuple(own, count, left, one_in(10));
       })) {
    if (third) {
      rows.at(side ? 1 : 0).add(to_rational(time) / 3, to_rational(weight));
    } else if (weighted) {
      rows.at(side ? 1 : 0).add(time, weight);
    } else {
      rows.at(side ? 1 : 0).add(time);
    }
  }
  return Points(std::move(rows[0]), std::move(rows[1]));
}

/// A width relative to the centre: from 10^-40 to 1.
Rational relative_width() {
  const long decades = one_in(4) ? pick(3, 40) : pick(0, 2);
  return fraction(pick(1, 10), 10) * pow(Rational(10), -decades);
}

/// The shape of a family that is narrower the larger it is.
Rational shape_from(const Rational& least, long most_decades) {
  const long kind = pick(0, 5);
  if (kind < 4) {
    return fraction(pick(11, 80), 10);
  }
  return kind == 4 ? least * pick(1, 9) : pow(Rational(10), pick(1, most_decades));
}

}  // namespace

std::vector<Atom> few_atoms(const Geometric& near) {
  const long weighting = pick(0, 3);
  return pick_list(one_in(2) ? 12 : 4, [near, weighting] {
    Atom atom{one_in(3) ? time_near(near) : any_time()};
    if (weighting == 1) {
      atom.weight = any_time();
    } else if (weighting > 1) {
      // With these every time matters, however far from the others it lies.
      atom.weight = ldexp(Rational(pick(1, 9)), -octave(atom.time));
    }
    return atom;
  });
}

Points sampled_points(long count) {
  // The times come from a seed, so that thousands are one choice.
  Random random(static_cast<std::uint64_t>(pick(0, 1000000)));
  const long largest = one_in(2) ? 1L << pick(4, 60) : 9999;
  const int exponent = static_cast<int>(pick_signed(20));
  const long exponents = pick(0, 2);
  PointsBuilder rows;
  for (long i = 0; i < count; ++i) {
    const auto digits = static_cast<std::uint64_t>(random.between(1, largest));
    rows.add(Decimal{digits, exponent + static_cast<int>(random.between(0, exponents))});
  }
  return Points(std::move(rows));
}

Points few_points(const Geometric& near) {
  const long kind = pick(0, 10);
  if (kind < 6) {
    return Points(few_atoms(near));
  }
  if (kind == 8) {
    return exactly_tied(near);
  }
  return kind == 7 ? evenly_spaced(near) : few_rows();
}

Points any_points(const Geometric& near) {
  if (!one_in(100)) {
    return few_points(near);
  }
  const Points crowd = sampled_points(pick(1, 4000));
  return one_in(2) ? Points(crowd.atoms()) : Points(crowd);
}

namespace {

ScalableAdvice plain_family(const Geometric& near) {
  const long kind = pick(0, 6);
  const Rational centre = one_in(3) ? time_near(near) : any_time();
  if (kind == 0) {
    const Rational width = relative_width();
    const Rational low = one_in(3) ? centre : centre * (1 - width);
    const Rational high = centre * (1 + width * (one_in(5) ? 1000000 : 1));
    return [=](const Rational& factor) { return uniform(low * factor, high * factor); };
  }
  if (kind == 1) {
    const Rational sigma = centre * (one_in(5) ? pow(Rational(10), pick(0, 6)) : relative_width());
    const Rational mean = one_in(10) ? -sigma * pick(0, 5) : centre;
    return [=](const Rational& factor) { return normal(mean * factor, sigma * factor); };
  }
  if (kind == 2) {
    return [=](const Rational& factor) { return hardest(centre * factor); };
  }
  if (kind == 3) {
    return [=](const Rational& factor) { return exponential(centre * factor); };
  }
  if (kind == 4) {
    const Rational shape = shape_from(fraction(1, 10), 6);
    return [=](const Rational& factor) { return weibull(shape, centre * factor); };
  }
  if (kind == 5) {
    const Rational shape = shape_from(fraction(1, 100), 3);
    return [=](const Rational& factor) { return gamma_advice(shape, centre * factor / shape); };
  }
  const Rational alpha = 1 + shape_from(fraction(1, 1000000), 5);
  return [=](const Rational& factor) { return pareto(alpha, centre * factor); };
}

/// Caps, shifts and conditions the advice, up to three times. A family is always left.
ScalableAdvice changed(ScalableAdvice advice, const Geometric& near) {
  for (long count = pick(1, 3); count > 0; --count) {
    const Advice now = advice(1);
    const Rational spread = (now.mean() - now.earliest()).tighten(8).with_bits(8).lower();
    Rational time = now.earliest() + spread * fraction(pick(1, 40), one_in(8) ? 1 : 15);
    if (time.sign() <= 0) {
      break;  // The rough enclosure of the mean reaches down to 0.
    }
    const long kind = pick(0, 2);
    if (const auto finish = near.finish(near.last_finished(time) + 1).rational();
        finish && one_in(2)) {
      time = *finish;
    }
    const auto change = std::array{cap, shift, after}.at(static_cast<std::size_t>(kind));
    try {
      // A tail so deep that the mean shrinks by 2^200 only costs time.
      if (const Advice next = change(now, time);
          next.discrete() == nullptr && next.mean().tighten(8).magnitude() > octave(time) - 200) {
        advice = [=](const Rational& factor) { return change(advice(factor), time * factor); };
      }
    } catch (const InputError&) {
      break;  // Nothing outlives the time.
    }
  }
  return advice;
}

/// The same, now and then, for advice that has no exact multiples.
Advice sometimes_changed(const Advice& advice, const Geometric& near) {
  return one_in(4) ? changed([advice](const Rational&) { return advice; }, near)(1) : advice;
}

}  // namespace

ScalableAdvice scalable_family(const Geometric& near) {
  const ScalableAdvice family = plain_family(near);
  return one_in(3) ? changed(family, near) : family;
}

Advice any_family(const Geometric& near) {
  if (!one_in(8)) {
    return scalable_family(near)(1);
  }
  const Rational mu = fraction(pick_signed(one_in(4) ? 7000 : 50), 10);
  return sometimes_changed(lognormal(mu, relative_width()), near);
}

Advice any_continuous(const Geometric& near) {
  if (!one_in(4)) {
    return any_family(near);
  }
  std::vector<std::pair<Rational, Advice>> parts = pick_list(2, [near] {
    const Rational weight = any_share();
    return std::pair(weight, one_in(2) ? any_family(near) : Advice(few_points(near)));
  });
  parts.emplace_back(1, any_family(near));
  return sometimes_changed(mix(parts), near);
}

Advice any_continuous_or_flat(const Geometric& near) {
  if (!one_in(10)) {
    return any_continuous(near);
  }
  const Rational mu = pick_signed(100);
  return lognormal(mu, pick(2, 6));
}

Advice any_advice(const Geometric& near) {
  return one_in(5) ? any_continuous(near) : any_points(near);
}

std::vector<SliceMove> any_moves(const Rational& scale, const Geometric& near) {
  if (one_in(4)) {
    return early_adversary(scale, near, any_share());
  }
  const auto in_support = [=] {
    const Rational time = one_in(3) ? time_near(near) : scale * (1 + fraction(pick(0, 9), 10));
    return scale * phase_of(time / scale);
  };
  std::vector<SliceMove> moves = pick_list(4, [=] {
    SliceMove move{.from = in_support()};
    move.until = std::min(move.from + scale * any_share(), 2 * scale);
    move.share = one_in(2) ? any_share() : 1;
    move.scales = one_in(2);
    const Rational step = one_in(2) ? 1 + any_share() * pick(0, 3) : 1 - any_share();
    if (move.scales) {
      move.to = step;
    } else {
      move.to = one_in(2) ? in_support() : move.from * step;
    }
    return move;
  });
  std::ranges::sort(moves, {}, &SliceMove::from);
  moves.erase(std::ranges::unique(moves, {}, &SliceMove::from).begin(), moves.end());
  for (std::size_t i = 1; i < moves.size(); ++i) {
    moves[i - 1].until = std::min(moves[i - 1].until, moves[i].from);
  }
  return moves;
}

}  // namespace consched::gen
