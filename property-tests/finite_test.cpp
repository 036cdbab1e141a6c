// Finite schedules against running their contracts one by one.

#include <fmt/format.h>

#include <algorithm>

#include "consched/claims/constructions.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/served.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

Rational simulated_profit(const Schedule& schedule, Rational time) {
  Rational longest;
  for (const Rational& length : schedule.lengths()) {
    time -= length;
    if (time >= 0) {
      longest = std::max(longest, length);
    }
  }
  return longest;
}

void replay_contracts(const Advice& advice, const Schedule& schedule,
                      Objective objective = Objective::expected) {
  replay_with([=] {
    std::string lengths;
    for (const Rational& length : schedule.lengths()) {
      lengths += (lengths.empty() ? "" : ",") + length.str();
    }
    return fmt::format("consched evaluate '{}' --contracts {} {}", advice.text(), lengths,
                       objective_option(objective));
  });
}

TEST(Finite, TheAccelerationRatioIsTheSupremum) {
  for_all(600, [] {
    const Schedule schedule = any_finite_schedule();
    replay_contracts(Points::equally_likely(schedule.finishes()), schedule, Objective::worst);
    const WorstInterruption worst = schedule.worst_listed();
    for (const Rational& finish : schedule.finishes()) {
      for (const Rational& time : {finish * (1 - hair()), finish, finish * (1 + hair())}) {
        const Rational profit = simulated_profit(schedule, time);
        expect(schedule.profit(time) == profit, "the profit is the longest finished contract");
        expect(
            profit.sign() == 0 || time > schedule.finishes().back() || time <= worst.ratio * profit,
            "no interruption is worse");
      }
    }
    const Rational time = worst.time * (worst.just_before ? 1 - hair() : 1);
    expect(worst.time == worst.ratio * simulated_profit(schedule, time), "the worst is approached");
  });
}

TEST(Finite, ConsistencyIsTheDefinition) {
  for_all(600, [] {
    const Schedule schedule = any_finite_schedule();
    const Points points(pick_list(6, [schedule] {
      const auto index = static_cast<std::size_t>(pick(1, std::ssize(schedule.lengths())));
      const Rational factor = one_in(2) ? 1 + hair() * pick_signed(1) : fraction(pick(5, 30), 10);
      return Atom{schedule.finishes()[index - 1] * factor, any_time()};
    }));
    const Objective objective = any_objective();
    replay_contracts(points, schedule, objective);
    Rational profit;
    Rational average;
    Rational worst;
    Rational early;
    for (const Atom& atom : points.atoms()) {
      const Rational share = atom.weight / points.total_weight();
      const Rational length = simulated_profit(schedule, atom.time);
      if (length.sign() == 0) {
        early += share;
      } else {
        profit += share * length;
        average += share * atom.time / length;
        worst = std::max(worst, atom.time / length);
      }
    }
    std::optional<Rational> defined;
    if (objective == Objective::expected && early < 1) {
      defined = points.mean() / profit;
    } else if (early == 0) {
      defined = objective == Objective::worst ? worst : average;
    }
    const auto found = consistency(schedule, points, objective);
    expect((found ? found->rational() : std::nullopt) == defined, "the two agree");
    expect(no_result_chance(schedule, points).rational() == early,
           "the share before the first finish is counted");
    const Rational at = worst_time(served_by(schedule, points), points);
    expect(early > 0 || (at > 0 && at == worst * simulated_profit(schedule, at)),
           "the worst time has the worst ratio");
  });
}

TEST(Finite, AStretchOfDoublingLosesOnlyItsTails) {
  for_all(60, [] {
    const Geometric doubling = rational_schedule();
    const Advice advice = any_family(doubling);
    const Family& family = *advice.components().front().family;
    // The first contract also fills the time of all earlier ones, so it counts double.
    const long first = family.mean_octave() - 40;
    const long last = family.mean_octave() + 12;
    std::vector<Rational> lengths{doubling.finish(first).coefficient()};
    for (long index = first + 1; index <= last; ++index) {
      lengths.push_back(doubling.length(index).coefficient());
    }
    const Schedule stretch(lengths);
    replay_contracts(advice, stretch);
    const Real ratio = consistency(stretch, advice, Objective::expected).value_or(0);
    const Interval head(lengths.front(), 64);
    const Interval tail = family.excess(doubling.finish(last).enclose(400));
    expect((advice.mean().tighten(64) / ratio.tighten(64) + hull(-head, head + tail / 2))
               .overlaps(expected_profit(doubling, advice).tighten(64)),
           "the profits differ by no more than the tails");
  });
}

}  // namespace
}  // namespace consched::gen
