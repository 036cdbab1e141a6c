// The ways in which the libraries under our number types mislead, each held against our wrapper.

#include <thread>
#include <type_traits>

#include "consched/number/special/erfc.hpp"
#include "consched/support/error.hpp"
#include "expect.hpp"

namespace consched {
namespace {

TEST(Traps, AnEnclosureOfOneThirdContainsIt) {
  for (const Bits bits : {2, 53, 167, 4096}) {
    const Interval third(fraction(1, 3), bits);
    EXPECT_LT(3 * third.lower(), 1);
    EXPECT_GT(3 * third.upper(), 1);
  }
}

TEST(Traps, OverlappingEnclosuresCompareAsUndecided) {
  const Interval third(fraction(1, 3), 64);
  EXPECT_EQ(less(third, third), Truth::undecided);
  EXPECT_EQ(at_most(third, third), Truth::undecided);
  EXPECT_EQ(at_most(Interval(1, 64), Interval(1, 64)), Truth::yes);
  EXPECT_EQ(less(Interval(1, 64), Interval(1, 64)), Truth::no);
  static_assert(!std::is_convertible_v<Truth, bool>);
}

TEST(Traps, AnUndefinedResultDecidesNothing) {
  const Interval undefined = log(Interval(-1, 64));
  EXPECT_EQ(less(undefined, Interval()), Truth::undecided);
  EXPECT_EQ(at_most(undefined, Interval()), Truth::undecided);
  EXPECT_THROW(undefined.upper(), UndecidedError);
}

TEST(Traps, DenominatorsMayBeNegativeButNotZero) {
  EXPECT_EQ(fraction(1, -2).str(), "-1/2");
  EXPECT_THROW(fraction(1, 0), InputError);
  EXPECT_THROW(q("1/0"), InputError);
}

TEST(Traps, TextIsReadAsAReducedDecimalNumber) {
  EXPECT_EQ(q("2/4").str(), "1/2");
  EXPECT_EQ(q("0.5").str(), "1/2");
  EXPECT_EQ(q("010").str(), "10");
  EXPECT_EQ(q("010/08").str(), "5/4");
  EXPECT_THROW(q("0x10"), InputError);
}

TEST(Traps, PrecisionIsPerValueAndInBits) {
  const mpfr_prec_t before = mpfr_get_default_prec();
  mpfr_set_default_prec(2);
  Interval other;
  std::thread([&] { other = Interval::ln2(20); }).join();
  const Interval mine = Interval::ln2(300);
  mpfr_set_default_prec(before);
  EXPECT_EQ(other.upper() - other.lower(), ldexp(1, -20));
  EXPECT_EQ(mine.upper() - mine.lower(), ldexp(1, -300));
}

TEST(Traps, ATailOfErfcGetsOnlyABound) {
  const Interval tail = erfc(Interval(14, 128), 128);
  EXPECT_EQ(tail.lower(), 0);
  EXPECT_EQ(tail.upper(), ldexp(1, -128));
}

}  // namespace
}  // namespace consched
