// Plans with a first contract, against rivals of their class.

#include "consched/claims/catalog.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/planner.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

struct FirstCase {
  Points points;
  PlanProblem request;
};

FirstCase any_first_case() {
  const Rational scale = one_in(8) ? pow(Rational(10), pick_signed(300)) : Rational(1);
  const std::vector<Atom> atoms = pick_list(10, [scale] {
    const Rational time = ldexp(fraction(pick(8, 16), 8), pick(0, 9));
    return Atom{scale * time * (1 + ldexp(Rational(pick_signed(1)), -200)), pick(1, 9) / time};
  });
  const Objective objective = one_in(2) ? Objective::worst : Objective::expected;
  const FirstClass among{scale * ldexp(Rational(pick(1, 9)), pick_signed(6)), any_robustness()};
  const PlanProblem request{among, objective};
  replay_plan(Points(atoms), objective_option(request.objective) + " --first " +
                                 to_exact_text(among.first) + " --robustness " +
                                 to_exact_text(among.robustness));
  return {Points(atoms), request};
}

TEST(First, NoRivalIsBelowThePlansFloor) {
  for_all(60, [] {
    const auto [points, request] = any_first_case();
    const FirstClass among = *request.first_class();
    const Plan plan = make_plan(points, request);
    const Schedule& listed = plan.schedule;
    expect(
        listed.lengths().front() <= among.first && plan.schedule.robustness() <= among.robustness,
        "the plan is of the class");
    expect(plan.gap <= request.wanted_gap(), "it reaches its gap");
    expect(!plan.guarantee || at_most(plan.consistency, plan.guarantee->bound) == Truth::yes,
           "it meets its guarantee");
    // The rivals that press hardest are the plan itself with a finish moved a little, or onto a
    // time.
    for (int rival = 0; rival < 12; ++rival) {
      std::vector<Rational> targets = listed.finishes();
      Rational& moved = targets[static_cast<std::size_t>(pick(0, std::ssize(targets) - 1))];
      moved = one_in(2) ? points.time(static_cast<std::size_t>(pick(0, std::ssize(points) - 1)))
                        : moved * (1 + ldexp(Rational(pick_signed(1)), -pick(1, 20)));
      const auto value = consistency(follow(targets, among), points, request.objective);
      expect(!value || at_most(plan.consistency, *value * (1 + plan.gap)) == Truth::yes,
             "no rival is better by more than the gap");
    }
  });
}

TEST(First, NoRivalIsBelowTheFloorWithinATolerance) {
  for_all(10, [] {
    auto [points, request] = any_first_case();
    const Advice advice(points);
    const Rational radius = given(advice.mean().rational()) * ldexp(1, -pick(4, 24));
    request.objective = Objective::expected;
    request.tolerance = Radius{radius};
    request.gap = fraction(1, 200);
    const FirstClass among = *request.first_class();
    replay_plan(points, " --first " + to_exact_text(among.first) + " --robustness " +
                            to_exact_text(among.robustness) + " --tolerance " +
                            to_exact_text(radius) + " --gap 1/200");
    const Plan plan = make_plan(advice, request);
    const Real ratio = given(plan.worst_case).ratio;
    expect(plan.gap >= 0, "the floor is not above the plan's own worst case");
    for (int rival = 0; rival < 6; ++rival) {
      std::vector<Rational> targets = plan.schedule.finishes();
      targets[static_cast<std::size_t>(pick(0, std::ssize(targets) - 1))] *=
          1 + ldexp(Rational(pick_signed(1)), -pick(2, 10));
      const auto worst = worst_within(follow(targets, among), advice, radius);
      expect(!worst || at_most(ratio, worst->ratio * (1 + plan.gap)) == Truth::yes,
             "no rival is better by more than the gap");
    }
  });
}

TEST(First, ALargerClassIsNoWorse) {
  for_all(30, [] {
    auto [points, request] = any_first_case();
    const Plan narrow = make_plan(points, request);
    const FirstClass among = *request.first_class();
    request.among =
        FirstClass{among.first * pick(1, 3), among.robustness + fraction(pick(0, 2), 2)};
    const Plan wide = make_plan(points, request);
    expect(at_most(wide.consistency, narrow.consistency * (1 + wide.gap)) == Truth::yes,
           "the floor of the larger class is below the plan of the smaller");
  });
}

}  // namespace
}  // namespace consched::gen
