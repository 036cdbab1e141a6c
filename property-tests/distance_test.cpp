// The earth mover's distance is a metric, and the cost of the cheapest coupling.

#include <algorithm>

#include "consched/advice/distance/emd.hpp"
#include "consched/claims/constructions.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

/// The cost of pairing off the mass of two lists in the order given.
Rational coupling_cost(std::vector<Atom> a, const Rational& a_total, std::vector<Atom> b,
                       const Rational& b_total) {
  Rational cost;
  while (!a.empty() && !b.empty()) {
    const Rational mass = std::min(a.back().weight / a_total, b.back().weight / b_total);
    cost += mass * abs(a.back().time - b.back().time);
    a.back().weight -= mass * a_total;
    b.back().weight -= mass * b_total;
    if (a.back().weight == 0) {
      a.pop_back();
    }
    if (b.back().weight == 0) {
      b.pop_back();
    }
  }
  return cost;
}

/// Advice whose mean is near 1, so that any two overlap.
Advice near_one() {
  if (one_in(4)) {
    const Points points = few_points();
    return scaled(points, ldexp(Rational(1), -octave(points.mean())));
  }
  if (one_in(8)) {
    const Rational mu = fraction(pick_signed(5), 10);
    return lognormal(mu, fraction(pick(1, 10), 10));
  }
  const ScalableAdvice family = scalable_family();
  return family(ldexp(Rational(1), -family(1).components().front().family->mean_octave()));
}

/// Tight against the means, since a distance near 0 has no relative accuracy.
Interval distance_between(const Advice& a, const Advice& b) {
  replay_distance(a, b);
  const Real distance = emd(a, b);
  const long widest = (a.mean() + b.mean()).tighten(8).magnitude() - 24;
  Bits bits = 40;
  while (distance.enclose(bits).width_magnitude() > widest) {
    expect(bits < 640, "refinement makes the enclosure tight");
    bits *= 2;
  }
  return distance.enclose(bits);
}

TEST(Distance, IsAMetricOnPoints) {
  for_all(500, [] {
    const Geometric shared = rational_schedule();
    const Points a = few_points(shared);
    const Points b = few_points(shared);
    const Points c = few_points(shared);
    replay_distance(a, b);
    const Rational distance = discrete_emd(a, b);
    expect(discrete_emd(a, a) == 0 && distance == discrete_emd(b, a), "it is symmetric");
    expect(distance >= abs(a.mean() - b.mean()), "it is at least the gap between the means");
    expect(distance <= discrete_emd(a, c) + discrete_emd(c, b), "the triangle inequality holds");
  });
}

TEST(Distance, IsTheCostOfTheMonotoneCoupling) {
  for_all(500, [] {
    const Geometric shared = rational_schedule();
    const Points a = few_points(shared);
    const Points b = few_points(shared);
    replay_distance(a, b);
    const Rational distance = discrete_emd(a, b);
    expect(distance == coupling_cost(a.atoms(), a.total_weight(), b.atoms(), b.total_weight()),
           "the sorted coupling costs the distance");
    std::vector<Atom> turned = b.atoms();
    std::ranges::rotate(turned, turned.begin() + pick(0, std::ssize(turned) - 1));
    expect(distance <= coupling_cost(a.atoms(), a.total_weight(), turned, b.total_weight()),
           "another coupling is no cheaper");
  });
}

TEST(Distance, IsAMetricOnAnyAdvice) {
  for_all(25, [] {
    const Advice a = near_one();
    const Advice b = near_one();
    const Advice c = near_one();
    replay_distance(a, b);
    const Interval distance = distance_between(a, b);
    expect(distance.overlaps(distance_between(b, a)), "it is symmetric");
    expect(less(distance, abs((a.mean() - b.mean()).enclose(256))) != Truth::yes,
           "it is at least the gap between the means");
    expect(less(distance_between(a, c) + distance_between(c, b), distance) != Truth::yes,
           "the triangle inequality holds");
  });
}

TEST(Distance, ToScaledAdviceIsTheGapBetweenTheMeans) {
  for_all(40, [] {
    const ScalableAdvice family = scalable_family();
    const Rational growth = fraction(pick(1, 100), 50);
    replay_distance(family(1), family(1 + growth));
    expect(distance_between(family(1), family(1 + growth))
               .overlaps((family(1).mean() * growth).tighten(64)),
           "the two agree");
  });
}

TEST(Distance, ToAMixtureIsAShareOfTheWhole) {
  for_all(25, [] {
    const Advice a = near_one();
    const Advice b = near_one();
    const Rational share = fraction(pick(1, 9), 10);
    const Advice between = mix({{1 - share, a}, {share, b}});
    replay_distance(a, between);
    expect(distance_between(a, between).overlaps(distance_between(a, b) * share), "it is linear");
  });
}

TEST(Distance, OfAPerturbationIsAtMostWhatItsMovesCost) {
  for_all(500, [] {
    const Rational scale = any_time();
    const std::vector<SliceMove> moves = any_moves(scale, any_schedule());
    replay_with([=] {
      return replay_command(find_claim("smoothness-sharp"),
                            {.finishes = {Radical(1)}, .scale = scale, .moves = moves});
    });
    LogSum later;
    LogSum earlier;
    for (const SliceMove& move : moves) {
      // The mass between a and b has the moment w·ln(b/a), and the weight w/a − w/b.
      const Rational w = 2 * scale * move.share;
      if (move.scales) {
        (move.to > 1 ? later : earlier)
            .add_integral(0, w * abs(move.to - 1), move.from, move.until);
        continue;
      }
      const Rational split = std::clamp(move.to, move.from, move.until);
      later.add(move.to * (w / move.from - w / split));
      later.add_integral(0, -w, move.from, split);
      earlier.add(move.to * (w / move.until - w / split));
      earlier.add_integral(0, w, split, move.until);
    }
    const Perturbation actual(scale, moves);
    const Interval distance = actual.emd().enclose(1024);
    const Interval up = later.value().enclose(1024);
    const Interval down = earlier.value().enclose(1024);
    expect(distance.overlaps(hull(abs(up - down), up + down)),
           "it lies between the net and the whole cost");
    expect(
        (actual.mean() - Perturbation(scale, {}).mean()).value().enclose(1024).overlaps(up - down),
        "the mean moves by the net cost");
    expect(actual.survival(actual.earliest()).rational() == 1 &&
               actual.survival(actual.latest() * (1 + hair())).rational() == 0,
           "no mass is lost");
  });
}

TEST(Distance, OfAPerturbationWhoseMovesCrossIsTheGeneralOne) {
  for_all(40, [] {
    const long slices = pick(2, 4);
    std::vector<SliceMove> moves;
    std::vector<Atom> atoms;
    for (long slice = 0; slice < slices; ++slice) {
      const SliceMove move{1 + fraction(slice, slices), 1 + fraction(slice + 1, slices), 1,
                           fraction(pick(5, 25), 10)};
      atoms.push_back({move.to, 2 / move.from - 2 / move.until});
      moves.push_back(move);
    }
    const Points actual(atoms);
    replay_distance(hardest(1), actual);
    expect(distance_between(hardest(1), actual).overlaps(Perturbation(1, moves).emd().enclose(64)),
           "the two agree");
  });
}

TEST(Distance, OfAPerturbationIsTheGeneralOne) {
  for_all(40, [] {
    const Rational scale = any_time();
    const Rational share = fraction(pick(1, 9), 10);
    const bool scales = one_in(2);
    const Rational factor = fraction(pick(5, 25), 10);
    const Advice moved =
        scales ? hardest(scale * factor) : Points::equally_likely({scale * factor});
    const Advice actual = mix({{1 - share, hardest(scale)}, {share, moved}});
    replay_distance(hardest(scale), actual);
    const Perturbation same(scale,
                            {{scale, 2 * scale, share, factor * (scales ? 1 : scale), scales}});
    expect(distance_between(hardest(scale), actual).overlaps(same.emd().enclose(64)),
           "the two agree");
  });
}

}  // namespace
}  // namespace consched::gen
