#include "consched/input/expression/arithmetic.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "consched/input/limits.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched::input {
namespace {

constexpr Precision domain_precision{64, 256};

int certain_sign(const Real& x, std::string_view role) {
  if (const auto side = sign(x, domain_precision)) {
    return *side;
  }
  throw UndecidedError(fmt::format("{} is too close to 0 to tell its sign", role));
}

Real within_limits(Real x) {
  if (const auto exact = x.radical();
      exact && mpz_sizeinbase(mpq_numref(exact->coefficient().raw()), 2) +
                       mpz_sizeinbase(mpq_denref(exact->coefficient().raw()), 2) >
                   most_operand_bits) {
    throw InputError(fmt::format("a result has more bits than the limit of {}", most_operand_bits));
  }
  return x;
}

Real exponential_of(const Real& x) {
  if (x.rational() == 0) {
    return 1;
  }
  if (less(Interval(largest_power_of_e, 64), abs(x.enclose(64))) == Truth::yes) {
    throw InputError(fmt::format("a power is beyond the limit of exp(±{})", largest_power_of_e));
  }
  return Real::from_recipe([x](Bits bits) { return exp(x.enclose(bits)); });
}

Real positive_power(const Real& base, const Real& exponent) {
  const auto root = base.radical();
  if (const auto degree = exponent.rational(); root && degree) {
    if (const auto exact = exact_power(*root, *degree)) {
      return *exact;
    }
    // Roots stay exact, so that 4^(1/4) equals sqrt(2). That needs factors, which small numbers
    // have.
    const Rational size = root->coefficient().numerator() * root->coefficient().denominator();
    if (size < 1 << 20 && abs(*degree) < 1000 && root->roots().size() < 8) {
      return pow(*root, *degree);
    }
  }
  return exponential_of(exponent * log(base));
}

Real quotient_of(const Real& a, const Real& b) {
  if (certain_sign(b, "a divisor") == 0) {
    throw InputError("division by zero");
  }
  return a / b;
}

Real power_of(const Real& base, const Real& exponent) {
  const std::optional<Rational> degree = exponent.rational();
  const bool whole = degree && degree->is_integer();
  // Products need no sign of the base, and keep a sum of roots exact.
  if (whole && abs(*degree) <= 8) {
    Real product = 1;
    for (long left = abs(*degree).to_long(); left > 0; --left) {
      product = within_limits(product * base);
    }
    return degree->sign() < 0 ? quotient_of(1, product) : product;
  }
  const int side = certain_sign(base, "the base of a power");
  if (side == 0) {
    return certain_sign(exponent, "an exponent") > 0 ? Real() : quotient_of(1, 0);
  }
  if (side > 0) {
    return positive_power(base, exponent);
  }
  if (!whole) {
    throw InputError("a negative number has no roots, and only whole powers");
  }
  return positive_power(-base, exponent) * ((*degree / 2).is_integer() ? 1 : -1);
}

Real logarithm_of(const Real& x) {
  if (certain_sign(x, "the argument of ln") <= 0) {
    throw InputError("ln needs a positive number");
  }
  return log(x);
}

/// It is one of the arguments if that is certainly the largest, so that it stays exact.
Real largest_of(const std::vector<Real>& all) {
  std::vector<Real> open;
  for (const Real& x : all) {
    const auto not_above = [](const Real& a, const Real& b) {
      return at_most(a, b, {64, 64}) == Truth::yes;
    };
    if (std::ranges::none_of(open, [&](const Real& y) { return not_above(x, y); })) {
      std::erase_if(open, [&](const Real& y) { return not_above(y, x); });
      open.push_back(x);
    }
  }
  return open.size() == 1 ? open.front() : Real::from_recipe([open](Bits bits) {
    Interval most = open.front().enclose(bits);
    for (const Real& x : open) {
      most = max(most, x.enclose(bits));
    }
    return most;
  });
}

Real least_of(const std::vector<Real>& all) {
  std::vector<Real> negated(all.size());
  std::ranges::transform(all, negated.begin(), [](const Real& x) { return -x; });
  return -largest_of(negated);
}

/// The value of a function that rises in steps, if the whole of some enclosure lies on one step.
template <typename Step>
Real stepped(const Real& x, Bits needed, const Step& step) {
  if (const auto exact = x.rational()) {
    return step(*exact);
  }
  for (const Bits bits : {needed + domain_precision.start, needed + domain_precision.cap}) {
    const Interval enclosure = x.enclose(bits);
    if (Rational below = step(enclosure.lower()); below == step(enclosure.upper())) {
      return below;
    }
  }
  throw UndecidedError("a value is not known closely enough to round it");
}

Real rounded_to_places(const std::vector<Real>& arguments) {
  const auto places = arguments.size() > 1 ? arguments[1].rational() : Rational();
  if (!places || !places->is_integer() || abs(*places) > most_printed_digits) {
    throw InputError(
        fmt::format("round needs a whole number of decimal places, up to {}", most_printed_digits));
  }
  const Rational scale = pow(Rational(10), places->to_long());
  return stepped(arguments[0], 4 * abs(*places).to_long(), [&](const Rational& x) {
    return floor(abs(x) * scale + fraction(1, 2)) / scale * x.sign();
  });
}

}  // namespace

Real combine(char sign, const Real& a, const Real& b) {
  switch (sign) {
    case '+':
      return within_limits(a + b);
    case '-':
      return within_limits(a - b);
    case '*':
      return within_limits(a * b);
    case '/':
      return within_limits(quotient_of(a, b));
    default:
      return power_of(a, b);
  }
}

const std::vector<NumberFunction>& number_functions() {
  using All = const std::vector<Real>&;
  static const std::vector<NumberFunction> all{
      {"ln", "x", 1, 1, [](All x) { return logarithm_of(x[0]); }},
      {"exp", "x", 1, 1, [](All x) { return exponential_of(x[0]); }},
      {"sqrt", "x", 1, 1, [](All x) { return power_of(x[0], fraction(1, 2)); }},
      {"min", "x,...", 1, most_operations, least_of},
      {"max", "x,...", 1, most_operations, largest_of},
      {"abs", "x", 1, 1, [](All x) { return largest_of({x[0], -x[0]}); }},
      {"floor", "x", 1, 1,
       [](All x) { return stepped(x[0], 0, [](const Rational& y) { return floor(y); }); }},
      {"ceil", "x", 1, 1,
       [](All x) { return stepped(x[0], 0, [](const Rational& y) { return ceil(y); }); }},
      {"round", "x,places", 1, 2, rounded_to_places}};
  return all;
}

}  // namespace consched::input
