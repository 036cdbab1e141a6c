#include <atomic>

#include "consched/number/random.hpp"
#include "consched/number/special/erf_series.hpp"
#include "consched/number/special/erfc.hpp"
#include "consched/output/number_text.hpp"
#include "consched/support/error.hpp"
#include "consched/support/parallel.hpp"
#include "expect.hpp"

namespace consched {
namespace {

/// MPFR's value at far more bits lies inside.
bool holds_mpfr_value(const Interval& enclosure, MpfrFunction function, const Interval& point) {
  const Interval reference = at_lower_end(function, point, enclosure.bits() + 100);
  return enclosure.contains(reference.lower()) && enclosure.contains(reference.upper());
}

TEST(Erfc, EveryMethodEnclosesMpfrsValueTightly) {
  Random random(1);
  for (int round = 0; round < 1500; ++round) {
    const Bits bits = random.between(10, round % 10 == 0 ? 1200 : 200);
    const Interval x = Interval((random.unit() * 30 - 6) * random.unit(), bits).lower_end();
    const long accuracy = random.between(1, bits - 2);
    const Interval value = erfc(x, accuracy);
    ASSERT_TRUE(holds_mpfr_value(value, mpfr_erfc, x)) << x.lower().str() << " " << accuracy;
    ASSERT_LE(value.width_magnitude(), 2 - accuracy) << x.lower().str() << " " << accuracy;
  }
}

TEST(Erfc, TheSeriesStayTrueWhenAskedForTooMuchOrTooLittle) {
  for (const char* text : {"1", "1.5", "3", "7.25", "20"}) {
    const Interval x(q(text), 64);
    for (const Bits accuracy : {2, 9, 64, 700}) {
      EXPECT_TRUE(holds_mpfr_value(erf_by_series(x, accuracy), mpfr_erf, x)) << text;
      EXPECT_TRUE(holds_mpfr_value(erfc_by_asymptotics(x, accuracy), mpfr_erfc, x)) << text;
    }
  }
}

TEST(Interval, OneEvaluationCoversBothEndsOfANarrowInterval) {
  Random random(2);
  for (int round = 0; round < 1500; ++round) {
    const Bits bits = random.between(24, 150);
    const Rational start = ldexp(random.unit(), random.between(-8, 4));
    const Interval x =
        hull(Interval(start, bits), Interval(start + ldexp(start, -random.between(8, bits)), bits));
    for (const Interval& end : {x.lower_end(), x.upper_end()}) {
      ASSERT_TRUE(holds_mpfr_value(exp(x), mpfr_exp, end));
      ASSERT_TRUE(holds_mpfr_value(exp2(-x), mpfr_exp2, -end));
      ASSERT_TRUE(holds_mpfr_value(log(x), mpfr_log, end));
      ASSERT_TRUE(holds_mpfr_value(erfc(x, bits), mpfr_erfc, end));
      ASSERT_TRUE(holds_mpfr_value(erfc(-x, bits), mpfr_erfc, -end));
    }
  }
}

TEST(Interval, DividesByADifferenceThatEndsAtZero) {
  const Interval unit = hull(Interval(0, 64), Interval(1, 64));
  EXPECT_EQ(at_most(Interval(1, 64), 1 / (1 - unit)), Truth::yes);
  EXPECT_EQ(at_most(1 / (unit - 1), Interval(-1, 64)), Truth::yes);
}

TEST(Radical, ComparesExactlyAtAnyCloseness) {
  // Pell's equation gives fractions alternately below and above √2.
  const Radical root(1, fraction(1, 2));
  Rational near = 1;
  for (int step = 0; step < 300; ++step) {
    ASSERT_EQ(Radical(near) < root, step % 2 == 0);
    near = 1 + 1 / (1 + near);
  }
  EXPECT_EQ(root * root, Radical(2));
}

TEST(Real, AnIdentityOfEnclosuresIsUndecidedAndOneOfRadicalsIsNot) {
  EXPECT_EQ(equal(log(Real(4)), 2 * Real::ln2(), {64, 256}), Truth::undecided);
  EXPECT_EQ(at_most(log(Real(4)), 2 * Real::ln2(), {64, 256}), Truth::undecided);
  const Real root = Radical(1, fraction(1, 2));
  EXPECT_EQ(equal((root + 1) * (root - 1), 1), Truth::yes);
  EXPECT_EQ(less(Real::ln2(), Real::ln2() + ldexp(1, -3000)), Truth::yes);
}

TEST(Printing, RoundsOutwardAndShowsOnlyTrueDigits) {
  const PrintedNumber third = print(fraction(-2, 3), 4);
  EXPECT_EQ(third.lower, "-0.6667");
  EXPECT_EQ(third.upper, "-0.6666");
  EXPECT_EQ(number_text(fraction(2, 3), 4), "0.6666...");
  EXPECT_EQ(number_text(q("2.50001"), 4), "2.500...");
  EXPECT_EQ(number_text(q("123456.5"), 2), "123456...");
  EXPECT_EQ(number_text(log(Real(4)) / Real::ln2(), 3), "[1.99, 2.01]");
  EXPECT_EQ(number_and_fraction(fraction(8, 3), 3), "2.66... = 8/3");
}

TEST(Parallel, RunsEveryIndexOnceAndThrowsTheFirstFailure) {
  set_thread_count(4);
  std::atomic<std::size_t> total = 0;
  parallel_for(1000, [&](std::size_t i, std::size_t) { total += i + 1; });
  EXPECT_EQ(total, 500500U);
  try {
    parallel_for(1000, [](std::size_t i, std::size_t) {
      if (i >= 500) {
        throw InputError(std::to_string(i));
      }
    });
    ADD_FAILURE();
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "500");
  }
  set_thread_count(0);
}

}  // namespace
}  // namespace consched
