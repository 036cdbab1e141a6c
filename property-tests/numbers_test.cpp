// Enclosures contain the exact value, are tight and agree; printing and parsing round-trip.

#include <fmt/format.h>

#include "consched/claims/constructions.hpp"
#include "consched/input/expression.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

/// A value, and a second that is often equal or nearly so.
std::pair<Rational, Rational> any_pair() {
  const Rational a = any_rational();
  const Rational b = one_in(3) ? a * (1 + hair() * pick_signed(1)) : any_rational();
  replay_with([=] { return fmt::format("a = {}, b = {}", a.str(), b.str()); });
  return {a, b};
}

/// Hides that a value is exact, so that enclosures must do the work.
Real opaque(const Real& value) {
  return Real::from_recipe([value](Bits bits) { return value.enclose(bits); });
}

TEST(Numbers, ArithmeticEnclosesTheExactResultTightly) {
  for_all(7500, [] {
    const auto [a, b] = any_pair();
    const Bits bits = pick(8, 300);
    const Interval x(a, bits);
    const Interval y(b, bits);
    expect(x.lower() <= a && a <= x.upper() && x.is_tight(bits - 2), "a fraction is enclosed");
    expect((x + y).contains(a + b) && (x - y).contains(a - b), "a sum is enclosed");
    expect((x * y).contains(a * b) && (x * y).is_tight(bits - 5), "a product is enclosed");
    expect(b.sign() == 0 || (x / y).contains(a / b), "a quotient is enclosed");
    const Rational count = ldexp(Rational(pick(-3, 999)), one_in(4) ? pick(-2, 64) : 0);
    expect((x * count).contains(a * count) && (x * count).is_tight(bits - 5) &&
               (count.sign() == 0 || (x / count).contains(a / count)),
           "a multiple and a share are enclosed, on either side of a machine word");
    expect(min(x, y).contains(std::min(a, b)) && max(x, y).contains(std::max(a, b)),
           "the minimum and maximum are enclosed");
    expect(sqrt(square(x)).contains(abs(a)), "a root is enclosed");
    expect(x.with_bits(8).contains(a), "fewer bits round outward");
  });
}

TEST(Numbers, LogarithmsAndPowersInvertEachOther) {
  for_all(2500, [] {
    const Rational a = any_time();
    const Bits bits = pick(32, 300);
    const long power = pick(1, 9);
    replay_with([=] { return fmt::format("a = {}, {} bits, power {}", a.str(), bits, power); });
    const Interval back = exp(log(Interval(a, bits)));
    expect(back.contains(a) && back.is_tight(bits - 14), "exp(log a) is a");
    expect(pow(Interval(pow(a, power), bits), fraction(1, power)).contains(a), "roots undo powers");
  });
}

TEST(Numbers, ComparisonsAreRightOrUndecided) {
  for_all(7500, [] {
    const auto [a, b] = any_pair();
    const Bits bits = pick(8, 300);
    const Interval x(a, bits);
    const Interval y(b, bits);
    expect(less(x, y) != truth(!(a < b)) && at_most(x, y) != truth(!(a <= b)),
           "no comparison of enclosures is wrong");
    expect(less(Real(a), Real(b)) == truth(a < b) && at_most(Real(a), Real(b)) == truth(a <= b) &&
               equal(Real(a), Real(b)) == truth(a == b),
           "exact values are always decided");
    const Real p = opaque(a);
    const Real q = opaque(b);
    expect(at_most(p, q, {8, bits}) != truth(!(a <= b)) &&
               less(p, q, {8, bits}) != truth(!(a < b)) && equal(p, q, {8, bits}) != truth(a != b),
           "no comparison under a cap is wrong");
    expect(less(p, q, {8, 512}) == (a == b ? Truth::undecided : truth(a < b)),
           "refinement separates all but a tie");
  });
}

TEST(Numbers, RadicalsCompareAsTheirPowersDo) {
  for_all(5000, [] {
    const long root = pick(1, 12);
    const long power = pick_signed(30);
    const Rational coefficient = any_time();
    const Radical x(coefficient, fraction(power, root));
    const Rational y = one_in(2) ? just_below(x) * (1 + hair() * pick(0, 3)) : any_time();
    replay_with([=] { return fmt::format("x = {}, y = {}", x.str(), y.str()); });
    const Rational raised = ldexp(pow(coefficient, root), power);
    expect((x <=> Radical(y)) == (raised <=> pow(y, root)), "the order is that of the powers");
    const Interval enclosure = x.enclose(pick(8, 300));
    expect(pow(enclosure.lower(), root) <= raised && raised <= pow(enclosure.upper(), root) &&
               enclosure.is_tight(enclosure.bits() - 5),
           "a radical is enclosed tightly");
    expect(ldexp(Rational(1), root * octave(x)) <= raised &&
               raised < ldexp(Rational(1), root * (octave(x) + 1)),
           "the octave is the floor of the logarithm");
  });
}

TEST(Numbers, SumsOfRadicalsCancelExactly) {
  for_all(2500, [] {
    const Real a = any_schedule().phase() * any_rational();
    const Real b = any_schedule().phase() * any_rational();
    expect(equal((a + b) * (a - b), a * a - b * b, {8, 8}) == Truth::yes, "an identity is exact");
    expect(((a + b) * a).enclose(64).overlaps((opaque(a) * a + opaque(b) * a).enclose(300)),
           "exact and enclosed arithmetic agree across precisions");
  });
}

TEST(Numbers, PrintedBoundsEncloseTheValueClosely) {
  for_all(5000, [] {
    const Rational value = any_rational();
    const int digits = static_cast<int>(pick(1, 70));
    replay_with([=] { return fmt::format("{} to {} digits", value.str(), digits); });
    const PrintedNumber printed = print(one_in(2) ? opaque(value) : value, digits);
    const Rational lower = parse_rational(printed.lower);
    const Rational upper = parse_rational(printed.upper);
    expect(lower <= value && value <= upper, "the bounds are rounded outward");
    expect(upper - lower <= 2 * std::max(abs(lower), abs(upper)) * pow(Rational(10), 1 - digits),
           "they differ by at most two units in the last digit");
  });
}

TEST(Numbers, RoundingToDecimalsIsThatOfFractions) {
  for_all(3000, [] {
    // Runs of nines and exact halves are where the digits carry.
    const Rational value = one_in(2) ? any_rational() : fraction(pick(-20000, 20000), 2000);
    const int digits = static_cast<int>(pick(1, one_in(2) ? 4 : 40));
    replay_with([=] { return fmt::format("{} to {} digits", value.str(), digits); });
    Rational unit = pow(Rational(10), value.sign() == 0 ? 0 : octave(abs(value)) * 3 / 10 - digits);
    while (value.sign() != 0 && abs(value) < unit * pow(Rational(10), digits - 1)) {
      unit /= 10;
    }
    while (abs(value) >= unit * pow(Rational(10), digits)) {
      unit *= 10;
    }
    const auto rounded = [&](Rounding how) {
      return parse_rational(to_decimal(value, digits, how));
    };
    expect(rounded(Rounding::down) == floor(value / unit) * unit, "down is the floor");
    expect(rounded(Rounding::up) == ceil(value / unit) * unit, "up is the ceiling");
    expect(rounded(Rounding::nearest) ==
               floor(abs(value) / unit + fraction(1, 2)) * unit * value.sign(),
           "nearest takes a tie away from 0");
  });
}

TEST(Numbers, ExactTextReadsBack) {
  for_all(5000, [] {
    const Rational value = any_rational();
    replay_with([=] { return value.str(); });
    expect(parse_rational(value.str()) == value && parse_rational(to_exact_text(value)) == value,
           "the text is the value");
  });
}

TEST(Numbers, AdviceReadsBack) {
  for_all(500, [] {
    const Advice advice = one_in(2) ? any_continuous() : few_points();
    replay_plan(advice);
    const Advice again = parse_advice(advice.text());
    expect(again.text() == advice.text() && agree(again.mean(), advice.mean()),
           "the text is the advice");
  });
}

}  // namespace
}  // namespace consched::gen
