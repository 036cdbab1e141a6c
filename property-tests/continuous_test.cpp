// Every family and mixtures: profits, the searches over phases, and the worst case within a radius.

#include <fmt/format.h>

#include "consched/advice/distance/emd.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/plain_profit.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/input/expression.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "property-tests/property.hpp"
#include "tests/reference.hpp"

namespace consched::gen {
namespace {

/// The schedule's neighbours at several distances, and one that is unrelated.
std::vector<Geometric> rivals_of(const Geometric& schedule, long count) {
  std::vector<Geometric> rivals{rational_schedule()};
  while (std::ssize(rivals) < count) {
    const Rational step = ldexp(Rational(1), -pick(2, 14));
    rivals.push_back(Geometric::finishing_at(schedule.phase() * (one_in(2) ? 1 - step : 1 + step)));
  }
  return rivals;
}

Rational share_of_mean(const Advice& advice) {
  const Rational share = fraction(pick(1, 9), 10);
  return ldexp(share, advice.mean().tighten(8).magnitude() - pick(2, 16));
}

TEST(Continuous, ExpectedProfitIsTheSumOverFinishTimes) {
  for_all(200, [] {
    const Geometric schedule = any_schedule();
    const Advice advice = any_continuous_or_flat(schedule);
    replay_evaluate(advice, schedule);
    const Real profit = expected_profit(schedule, advice);
    expect(agree(profit, summed_profit(schedule, advice), 64), "the two agree");
    expect(not_above(advice.mean(), 4 * profit) && not_above(2 * profit, advice.mean()),
           "the consistency is from 2 to 4");
  });
}

TEST(Continuous, EnclosuresAgreeAcrossPrecisions) {
  for_all(200, [] {
    const Geometric schedule = any_schedule();
    const Advice advice = any_continuous_or_flat(schedule);
    replay_evaluate(advice, schedule);
    for (const Real& value : {advice.mean(), expected_profit(schedule, advice)}) {
      const Interval fine = value.tighten(100);
      expect(fine.is_tight(100), "refinement makes the enclosure tight");
      expect(value.enclose(pick(8, 64)).overlaps(fine), "a coarse enclosure holds the fine one");
    }
  });
}

TEST(Continuous, ExcessIsTheAreaUnderTheSurvivalFunction) {
  for_all(300, [] {
    const Advice advice = any_family();
    const Family& family = *advice.components().front().family;
    const Interval mean = advice.mean().tighten(200);
    const Interval a = (mean * fraction(pick(1, 30), 10)).lower_end();
    const Interval b = (a * (1 + any_share())).upper_end();
    replay_plan(advice);
    const Interval area = family.excess(a) - family.excess(b);
    expect(area.overlaps(hull(family.survival(b, 200), family.survival(a, 200)) * (b - a)),
           "the area lies between two rectangles");
    expect((mean - family.excess(a)).overlaps(hull(a * family.survival(a, 200), a)),
           "the area before a time is the rest of the mean");
  });
}

TEST(Continuous, ProfitIsLinearInAMixture) {
  for_all(100, [] {
    const Geometric schedule = any_schedule();
    const Advice a = any_continuous(schedule);
    // Points with an irrational share cannot be merged with others.
    const Advice b = a.points_weight().rational() ? any_advice(schedule) : any_family(schedule);
    const Rational share = any_share();
    const Advice both = mix({{3 * share, a}, {3 * (1 - share), b}});
    replay_evaluate(both, schedule);
    expect(agree(both.mean(), share * a.mean() + (1 - share) * b.mean()), "the mean is linear");
    expect(agree(expected_profit(schedule, both),
                 share * expected_profit(schedule, a) + (1 - share) * expected_profit(schedule, b)),
           "the profit is linear");
  });
}

TEST(Continuous, CapsShiftsAndElapsedTimeMoveTheSurvivalFunction) {
  for_all(100, [] {
    const Advice advice = any_advice();
    const Rational mean = advice.mean().tighten(8).with_bits(8).lower();
    // Something outlives a time below the mean.
    const Rational time =
        one_in(4) ? advice.earliest() / 2 + mean / 4 : mean * fraction(pick(1, 9), 10);
    const Rational t = mean * fraction(pick(1, 10), 10);
    replay_plan(advice, "--elapsed " + time.str());
    const auto same = [](const Real& a, const Real& b) {
      const Interval gap = (a - b).enclose(400);
      return gap.contains(0) && gap.width_magnitude() < -40;
    };
    expect(same(chance_from(shift(advice, time), t + time), chance_from(advice, t)),
           "shift delays");
    expect(same(chance_from(after(advice, time), t),
                chance_from(advice, t + time) / chance_after(advice, time)),
           "after conditions");
    expect(agree(after(shift(advice, time), time).mean(), advice.mean()), "after undoes shift");
    if (advice.points_weight().rational() && advice.components().size() < 2) {
      const Advice capped = cap(advice, time);
      expect(same(chance_from(capped, time), chance_from(advice, time)) &&
                 chance_after(capped, time).rational() == 0,
             "cap leaves an atom");
      expect(agree(capped.mean() + chance_after(advice, time) * after(advice, time).mean(),
                   advice.mean()),
             "the time before and the time after add up");
    }
    expect(agree(parse_advice(after(advice, time).text()).mean(), after(advice, time).mean()),
           "the text reads back");
  });
}

TEST(Continuous, ScalingAdviceAndScheduleChangesNothing) {
  for_all(150, [] {
    const Geometric schedule = any_schedule();
    const ScalableAdvice advice = scalable_family(schedule);
    const Rational factor = one_in(2) ? any_time() : 2;
    replay_evaluate(advice(factor), Geometric::finishing_at(schedule.phase() * factor));
    expect(agree(consistency(schedule, advice(1)),
                 consistency(Geometric::finishing_at(schedule.phase() * factor), advice(factor))),
           "the consistency is the same");
  });
}

TEST(Continuous, NoMemberBeatsTheSelectionByMoreThanItsGap) {
  for_all(60, [] {
    const long size = pick(1, 10);
    const Advice advice = any_continuous(Geometric::portfolio_member(pick(0, size - 1), size));
    replay_plan(advice, fmt::format("--portfolio {}", size));
    const Selection chosen = select_from_portfolio(advice, size);
    const Real profit = summed_profit(Geometric::portfolio_member(chosen.index, size), advice);
    expect(agree(chosen.consistency, advice.mean() / profit), "it reports its consistency");
    expect(chosen.gap >= 0 && chosen.gap < tight_margin(), "the gap is negligible");
    for (long index = 0; index < size; ++index) {
      expect(not_above(summed_profit(Geometric::portfolio_member(index, size), advice),
                       profit * (1 + chosen.gap)),
             "no member is better");
    }
  });
}

TEST(Continuous, NoScheduleBeatsTheOptimumByMoreThanItsGap) {
  for_all(30, [] {
    const Geometric anchor = rational_schedule();
    const Advice advice = any_continuous_or_flat(anchor);
    const Rational gap = pow(Rational(10), -pick(2, 7));
    replay_plan(advice, "--gap " + gap.str());
    const Optimum best = best_schedule(advice, gap);
    expect(best.gap >= 0 && best.gap <= gap, "the gap is the one asked for");
    const Real most = summed_profit(best.schedule, advice) * (1 + best.gap);
    expect(not_above(advice.mean(), four_ln2() * most), "the optimum is at most 4 ln 2");
    std::vector<Geometric> rivals = rivals_of(best.schedule, 5);
    rivals.push_back(anchor);
    for (long index = 0; index < 8; ++index) {
      rivals.push_back(Geometric::portfolio_member(index, 8));
    }
    for (const Geometric& rival : rivals) {
      expect(not_above(summed_profit(rival, advice), most, 32), "a rival is no better");
    }
  });
}

TEST(Continuous, TheWorstCaseIsNearThatOfNearbyPoints) {
  for_all(40, [] {
    const Geometric schedule = rational_schedule();
    const Rational low = one_in(2) ? time_near(schedule) : any_time();
    const Rational width = low * fraction(pick(1, 200), 100);
    constexpr long cells = 64;
    const Points middles = cell_middles(low, width, cells);
    // Gathering each cell at its middle moves the mass a quarter of a cell on average.
    const Rational distance = width / (4 * cells);
    const Rational radius = distance * pick(1, 40);
    const Advice advice = uniform(low, low + width);
    replay_evaluate(advice, schedule, tolerance_option(radius));
    const auto for_points = [&](const Rational& within) {
      return plain_worst_within(schedule.phase().coefficient(), middles, within);
    };
    const Real worst = worst_within(schedule, advice, radius).ratio;
    expect(not_above(for_points(radius - distance), worst, 24) &&
               not_above(worst, for_points(radius + distance), 24),
           "the triangle inequality brackets it");
  });
}

TEST(Continuous, TheWorstCaseCoversScaledAdviceAndGrowsWithTheRadius) {
  for_all(12, [] {
    const Geometric schedule = any_schedule();
    const ScalableAdvice advice = scalable_family(schedule);
    const Rational step = ldexp(Rational(1), -pick(3, 12));
    const Rational radius = advice(1).mean().tighten(32).upper() * step;
    replay_evaluate(advice(1), schedule, tolerance_option(radius));
    const Real worst = worst_within(schedule, advice(1), radius).ratio;
    expect(not_above(consistency(schedule, advice(1 - step)), worst, 24),
           "earlier advice is covered");
    expect(not_above(worst, worst_within(schedule, advice(1), 2 * radius).ratio, 24),
           "a larger radius is no better");
  });
}

TEST(Continuous, TheWorstCaseForTheHardestAdviceIsTheEarlyAdversarys) {
  for_all(30, [] {
    const Geometric schedule = any_schedule();
    const Rational scale = any_time();
    const Rational reach = fraction(pick(1, 300), 1000);
    const Perturbation actual(scale, early_adversary(scale, schedule, reach));
    const Rational radius = actual.emd().tighten(64).upper();
    replay_evaluate(hardest(scale), schedule, tolerance_option(radius));
    const Real worst = worst_within(schedule, hardest(scale), radius).ratio;
    const Real attained = actual.mean().value() / perturbed_profit(schedule, actual);
    expect(
        not_above(attained, worst, 40) && not_above(worst, attained + ldexp(Rational(1), -50), 40),
        "the two agree");
    expect(not_above(worst, sharp_smoothness_bound(radius / scale), 24), "the sharp bound holds");
  });
}

TEST(Continuous, NoScheduleBeatsTheRobustPlanByMoreThanItsGap) {
  for_all(6, [] {
    const Advice advice = any_continuous(rational_schedule());
    const Rational radius = share_of_mean(advice);
    const Rational gap = pow(Rational(10), -pick(2, 4));
    replay_plan(advice, tolerance_option(radius) + " --gap " + gap.str());
    const Optimum best = best_schedule_within(advice, radius, gap);
    expect(best.gap >= 0 && best.gap <= gap, "the gap is the one asked for");
    const Real value = worst_within(best.schedule, advice, radius).ratio;
    for (const Geometric& rival : rivals_of(best.schedule, 3)) {
      expect(not_above(value, worst_within(rival, advice, radius).ratio * (1 + best.gap), 20),
             "a rival is no better");
    }
  });
}

}  // namespace
}  // namespace consched::gen
