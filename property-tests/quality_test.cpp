// Plans for a quality curve, against rivals of their class that are scored from the definition.

#include "consched/evaluate/consistency.hpp"
#include "consched/plan/first/search/assignment.hpp"
#include "consched/plan/planner.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

struct QualityCase {
  std::vector<Atom> atoms;
  std::vector<MeasuredQuality> rows;
  PlanProblem problem;
};

/// Curves with level stretches, steps and long slopes, and now and then with a hundred rows.
QualityCase any_quality_case() {
  const Rational scale = one_in(8) ? pow(Rational(10), pick_signed(100)) : Rational(1);
  QualityCase made;
  made.atoms = pick_list(8, [scale] { return Atom{scale * pick(8, 200), pick(1, 9)}; });
  made.rows = {{0, pick_signed(2)}};
  for (long count = one_in(10) ? 100 : pick(1, 6), left = count; left > 0; --left) {
    const auto [budget, quality] = made.rows.back();
    const Rational width = one_in(4) ? ldexp(1, -pick(4, 40)) : fraction(pick(1, 120), count);
    made.rows.push_back({budget + scale * width, quality + pick(left == 1 ? 1 : 0, 3)});
  }
  std::vector<std::string> warnings;
  made.problem.quality = curve_through(made.rows, std::nullopt, warnings);
  made.problem.overhead = scale * fraction(pick(0, 4), 2);
  made.problem.among = FirstClass{2 * made.problem.overhead + scale * fraction(pick(0, 12) + 1, 2),
                                  any_robustness(), 2 * made.problem.overhead};
  return made;
}

Rational gain_by_definition(const QualityCase& made, const Schedule& schedule) {
  Rational total;
  Rational weight;
  for (const Atom& atom : made.atoms) {
    const Rational budget = schedule.profit(atom.time).coefficient() - made.problem.overhead;
    for (std::size_t i = 1; i < made.rows.size(); ++i) {
      const auto& [from, low] = made.rows[i - 1];
      const auto& [to, high] = made.rows[i];
      total += atom.weight * (high - low) * (std::clamp(budget, from, to) - from) / (to - from);
    }
    weight += atom.weight;
  }
  return total / weight;
}

TEST(Quality, NoRivalPassesTheBound) {
  for_all(60, [] {
    const QualityCase made = any_quality_case();
    const FirstClass among = *made.problem.first_class();
    const Points points(made.atoms);
    std::string rows;
    for (const auto& [budget, quality] : made.rows) {
      rows += budget.str() + "," + quality.str() + "\n";
    }
    replay_plan(points, " --first " + among.first.str() + " --robustness " +
                            among.robustness.str() + " --overhead " + made.problem.overhead.str() +
                            " --quality - <<END\n" + rows + "END");
    const Plan plan = make_plan(points, made.problem);
    const Rational own = gain_by_definition(made, plan.schedule);
    const Rational bound = given(plan.most_worth);
    expect(among.shortest <= plan.schedule.lengths().front() &&
               plan.schedule.lengths().front() <= among.first &&
               plan.schedule.robustness() <= among.robustness,
           "the plan is of the class");
    expect(expected_profit(plan.schedule, points, made.problem.worth()).rational() == own,
           "its expected quality is that of the definition");
    expect(own <= bound && 1000 * (bound - own) <= given(made.problem.quality).range(),
           "it is within a thousandth of the curve's range of its bound");
    // A climb from the plan itself, by moving finishes a little or onto a time.
    std::pair best(own, plan.schedule.finishes());
    for (int step = 0; step < 30; ++step) {
      std::vector<Rational> targets = best.second;
      Rational& moved = targets[static_cast<std::size_t>(pick(0, std::ssize(targets) - 1))];
      moved = one_in(2) ? points.time(static_cast<std::size_t>(pick(0, std::ssize(points) - 1)))
                        : moved * (1 + ldexp(Rational(pick_signed(1)), -pick(1, 12)));
      if (const Schedule rival = follow(targets, among); rival.lengths()[0] >= among.shortest) {
        best = std::max(best, {gain_by_definition(made, rival), rival.finishes()});
      }
    }
    expect(best.first <= bound, "no rival passes the bound");
  });
}

TEST(Quality, TheIdentityCurveGivesTheConsistency) {
  for_all(30, [] {
    QualityCase made = any_quality_case();
    const Points points(made.atoms);
    const Advice advice(points);
    const FirstClass among{made.problem.first_class()->first,
                           made.problem.first_class()->robustness};
    PlanProblem with_curve{among};
    with_curve.quality = QualityCurve{Worth({{0, 0}, {points.latest(), points.latest()}})};
    const Plan plain = make_plan(advice, {among});
    const Plan plan = make_plan(advice, with_curve);
    const Real quality = expected_profit(plan.schedule, advice, with_curve.worth());
    expect((advice.mean() / quality).rational() == plan.consistency.rational(),
           "the consistency is the mean over the expected quality");
    expect(at_most(advice.mean() / plain.consistency, given(plan.most_worth)) == Truth::yes &&
               at_most(plain.consistency, plan.consistency * (1 + plain.gap)) == Truth::yes,
           "each plan keeps to the other's bound");
  });
}

}  // namespace
}  // namespace consched::gen
