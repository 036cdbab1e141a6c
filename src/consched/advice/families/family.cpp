#include "consched/advice/families/family.hpp"

#include <fmt/core.h>

#include <utility>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

Family::Family(Description description)
    : about_(std::move(description)), mean_octave_(about_.mean.tighten(48).magnitude() - 1) {}

Interval Family::clamped(const Interval& t) const {
  Interval inside = about_.earliest.sign() > 0 ? max(t, Interval(about_.earliest, t.bits())) : t;
  if (about_.latest) {
    inside = min(inside, Interval(*about_.latest, t.bits()));
  }
  return inside;
}

Interval Family::survival(const Interval& t, long accuracy) const {
  if (about_.earliest.sign() > 0 && at_most(t, Interval(about_.earliest, t.bits())) == Truth::yes) {
    return {1, t.bits()};
  }
  if (about_.latest && at_most(Interval(*about_.latest, t.bits()), t) == Truth::yes) {
    return Interval(t.bits());
  }
  static const Interval probabilities = hull(Interval(2), Interval(1, 2));
  return intersect(survival_inside(clamped(t), accuracy), probabilities);
}

Interval Family::excess(const Interval& t) const {
  Interval zero(t.bits());
  if (about_.latest && at_most(Interval(*about_.latest, t.bits()), t) == Truth::yes) {
    return zero;
  }
  return max(excess_inside(clamped(t)), zero) + max(about_.earliest - t, zero);
}

std::optional<Real> Family::exact_survival(const Radical& t) const {
  if (t <= Radical(about_.earliest)) {
    return Real(1);
  }
  if (about_.latest && t >= Radical(*about_.latest)) {
    return Real(0);
  }
  return exact_survival_inside(t);
}

std::optional<Real> Family::exact_survival_inside(const Radical& /*t*/) const {
  return std::nullopt;
}

std::optional<Real> Family::exact_doubling_sum(const Radical& /*first*/, long /*count*/) const {
  return std::nullopt;
}

std::string family_text(std::string_view name, const std::vector<Rational>& parameters) {
  std::string result = std::string(name) + "(";
  for (const Rational& parameter : parameters) {
    result += to_exact_text(parameter) + ",";
  }
  result.back() = ')';
  return result;
}

void require_parameter(bool holds, std::string_view parameter, std::string_view requirement,
                       const Rational& value) {
  if (!holds) {
    throw InputError(fmt::format("the {} must be {}, but is {}", parameter, requirement,
                                 to_decimal(value, 20, Rounding::nearest)));
  }
}

}  // namespace consched
