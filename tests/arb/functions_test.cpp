// The bounds and the special functions.

#include <acb_hypgeom.h>

#include "consched/number/random.hpp"
#include "consched/number/special/erfc.hpp"
#include "consched/number/special/incomplete_gamma.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/schedule/geometric.hpp"
#include "tests/arb/ball.hpp"

namespace consched::arb {
namespace {

Ball integrated_ln(const Ball& x) {
  return integral([](const Ball& t) { return 1 / t; }, 1, x);
}

/// The mean of 4 ln 2·2^(rate·x) over [0, 1], which is 4(2^rate − 1)/rate.
Ball averaged_power(const Rational& rate) {
  const Ball ln2 = integrated_ln(2);
  return integral([&](const Ball& x) { return 4 * ln2 * exp(ln2 * rate * x); }, 0, 1);
}

TEST(ArbBounds, OfPortfoliosAndPredictionSets) {
  EXPECT_TRUE(matches(four_ln2(), 4 * integrated_ln(2)));
  for (const long n : {1, 2, 3, 7, 64, 100000}) {
    EXPECT_TRUE(matches(portfolio_bound(n), averaged_power(fraction(1, n)))) << n;
    EXPECT_TRUE(matches(atoms_bound(n), averaged_power(fraction(-1, n)))) << n;
    EXPECT_TRUE(matches(multi_bound(n), 4 - averaged_power(fraction(-1, n)) / Rational(n))) << n;
  }
}

TEST(ArbBounds, OfSmoothness) {
  const Ball least = 4 * integrated_ln(2);
  for (const Rational& x : {fraction(1, 513), fraction(1, 10000), ldexp(Rational(3), -200)}) {
    EXPECT_TRUE(matches(smoothness_bound(x), (least + 2 * x) / (1 - root(512 * x))));
    EXPECT_TRUE(matches(sharp_smoothness_bound(x), least + root(least * least * x)));
  }
}

TEST(ArbBounds, TheLeastPortfolioSize) {
  for (const Rational& epsilon : {fraction(1, 2), fraction(1, 100), fraction(1, 77777)}) {
    const long size = least_portfolio_size(epsilon);
    const Interval allowed = (4 * integrated_ln(2) + epsilon).interval();
    EXPECT_EQ(less(averaged_power(fraction(1, size)).interval(), allowed), Truth::yes);
    EXPECT_EQ(less(allowed, averaged_power(fraction(1, size - 1)).interval()), Truth::yes);
  }
}

TEST(ArbFunctions, Lambda) {
  for (const Rational& phase : {fraction(5, 4), fraction(1999, 1000)}) {
    EXPECT_TRUE(matches(Geometric::finishing_at(phase).lambda(),
                        integrated_ln(2 / phase) / integrated_ln(2)));
  }
}

TEST(ArbFunctions, LogGamma) {
  for (const Rational& a :
       {fraction(1, 1000000), fraction(4, 3), fraction(5, 2), Rational(999999)}) {
    EXPECT_TRUE(matches(log_gamma(a), call(acb_lgamma, Ball(a)))) << a.str();
  }
}

/// These two aim at an absolute width, and take another path for nearly every size of argument.
void expect_enclosed(const Interval& ours, const Ball& truth, long accuracy) {
  EXPECT_LT(truth.interval().width_magnitude(), -compared_bits);
  EXPECT_TRUE(ours.overlaps(truth.interval()));
  EXPECT_LE(ours.width_magnitude(), 4 - accuracy);
}

TEST(ArbFunctions, Erfc) {
  Random random(1);
  for (int i = 0; i < 600; ++i) {
    const Rational x = fraction(random.between(-600, 4000), i % 2 == 0 ? 100 : 1024);
    const long accuracy = i % 20 == 0 ? compared_bits + 8 : random.between(8, 200);
    SCOPED_TRACE(x.str() + " to " + std::to_string(accuracy) + " bits");
    expect_enclosed(erfc(Interval(x, accuracy + 32), accuracy), call(acb_hypgeom_erfc, Ball(x)),
                    accuracy);
  }
}

TEST(ArbFunctions, UpperGamma) {
  const auto regularised = [](acb_ptr result, acb_srcptr a, acb_srcptr x, slong bits) {
    acb_hypgeom_gamma_upper(result, a, x, 1, 2 * bits);
  };
  Random random(2);
  for (int i = 0; i < 300; ++i) {
    const Rational shape = fraction(random.between(1, 300), i % 3 == 0 ? 1000 : 7);
    const Rational x = ldexp(fraction(random.between(1, 999), 100), random.between(-8, 5));
    const long accuracy = i % 20 == 0 ? compared_bits + 8 : random.between(8, 200);
    SCOPED_TRACE(shape.str() + ", " + x.str() + " to " + std::to_string(accuracy) + " bits");
    expect_enclosed(UpperGamma(shape)(Interval(x, accuracy + 32), accuracy),
                    call(regularised, Ball(shape), Ball(x)), accuracy);
  }
}

TEST(ArbFunctions, UpperGammaIsOneAtZero) {
  for (const Rational& shape : {fraction(1, 3), Rational(1), Rational(5)}) {
    const Interval value = UpperGamma(shape)(Interval(0, 64), 64);
    EXPECT_TRUE(value.lower() == 1 && value.upper() == 1) << shape.str();
  }
}

}  // namespace
}  // namespace consched::arb
