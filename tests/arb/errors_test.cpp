// Distances, perturbations, and the worst case within a radius.

#include "consched/advice/distance/emd.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "tests/arb/model.hpp"

namespace consched::arb {
namespace {

/// E|Z − t|: the cost of gathering everything at t.
Ball gathering_cost(const Model& model, const Rational& t) {
  return model.mean() - t + 2 * (t * model.mass(Radical(), t) - model.moment(Radical(), t));
}

TEST(ArbDistance, ToOnePoint) {
  for (const Model& model : models()) {
    const Rational t = model.advice().mean().tighten(8).with_bits(8).lower();
    EXPECT_TRUE(matches(emd(model.advice(), Points::equally_likely({t})), gathering_cost(model, t)))
        << model.advice().text();
  }
}

TEST(ArbDistance, AcrossACommonMedian) {
  // The monotone coupling pulls every time towards 1, and never past it.
  const Model& wide = model_of("lognormal(0,2)");
  const Model& narrow = model_of("lognormal(0,0.25)");
  EXPECT_TRUE(matches(emd(wide.advice(), narrow.advice()),
                      gathering_cost(wide, 1) - gathering_cost(narrow, 1)));
}

TEST(ArbDistance, AcrossATranscendentalCrossing) {
  // The means are equal, and e^-x meets 1 − x/2 at 2 + W(−2/e²).
  const auto principal_branch = [](acb_ptr result, acb_srcptr x, slong bits) {
    const fmpz branch = 0;
    acb_lambertw(result, x, &branch, 0, bits);
  };
  const Ball crossing = 2 + call(principal_branch, -2 * exp(Ball(-2)));
  const Ball area = integral([](const Ball& x) { return 1 - x / 2 - exp(x * -1); }, 0, crossing);
  EXPECT_TRUE(matches(emd(exponential(1), uniform(0, 2)), 2 * area));
}

TEST(ArbPerturbation, MeanProfitAndDistance) {
  // Half of [3, 3.5) comes 10% early, and all of [4, 5) gathers at 4.4, just after a finish time.
  const Model& advised = model_of("hardest(3)");
  const Rational edge = fraction(7, 2);
  const Rational finish = fraction(43, 10);
  const Rational target = fraction(22, 5);
  const Perturbation actual(3,
                            {{3, edge, fraction(1, 2), fraction(9, 10), true}, {4, 5, 1, target}});
  const Rational four = 4;
  const Rational five = 5;
  const Ball early = advised.moment(Radical(), edge) / 20;
  const Ball up = target * advised.mass(four, target) - advised.moment(four, target);
  const Ball down = advised.moment(target, five) - target * advised.mass(target, five);
  EXPECT_TRUE(matches(actual.emd(), early + up + down));
  EXPECT_TRUE(matches(actual.transport().later.value(), up));
  EXPECT_TRUE(matches(actual.mean().value(), advised.mean() - early + up - down));
  EXPECT_TRUE(matches(perturbed_profit(Geometric::finishing_at(finish), actual),
                      advised.profit(phase_of(finish)) + finish / 4 * advised.mass(four, finish)));
}

TEST(ArbTolerance, TheWorstCaseIsTheEarlyAdversarys) {
  // Given the cost of moving [t, 1.05t) to just before each finish time t, that move is the worst.
  // The product stops refining this value at about 40 digits.
  const Rational phase = fraction(9, 5);
  for (const char* text :
       {"uniform(95,305)", "hardest(3)", "lognormal(0,0.25)", "weibull(3,100)"}) {
    const Model& model = model_of(text);
    Ball cost;
    Ball loss;
    for (const Radical& finish : model.finishes(phase)) {
      const Radical edge = finish * fraction(21, 20);
      const Ball moved = model.mass(finish, edge);
      cost = cost + model.moment(finish, edge) - ball_of(finish) * moved;
      loss = loss + ball_of(finish) / 4 * moved;
    }
    const Rational radius = cost.interval().with_bits(600).upper();
    const Ball ratio = (model.mean() - cost) / (model.profit(phase) - loss);
    EXPECT_TRUE(matches(worst_within(Geometric::finishing_at(phase), model.advice(), radius).ratio,
                        ratio.give_or_take(ldexp(Rational(1), -500)), 120))
        << text;
  }
}

}  // namespace
}  // namespace consched::arb
