#include "consched/advice/families/family.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

bool is_positive(const Interval& t) { return mpfi_is_strictly_pos(t.raw()) != 0; }

/// P(Z ≥ t) where the support alone settles it.
std::optional<Rational> outside(const Family::Description& about, const Radical& t) {
  if (t <= Radical(about.earliest)) {
    return 1;
  }
  if (about.latest && (about.uncapped ? t > Radical(*about.latest) : t >= Radical(*about.latest))) {
    return 0;
  }
  return std::nullopt;
}

}  // namespace

Real GeometricTimes::geometric_sum(long power) const {
  const auto term = [&](long index) { return Real(pow(base, power * index)); };
  // Division by an irrational would lose the exactness that a few terms can have.
  if (first && last && *last - *first < 8 && !base.rational()) {
    std::vector<Real> terms;
    for (long index = *first; index <= *last; ++index) {
      terms.push_back(term(index));
    }
    return sum(terms);
  }
  return ((last ? term(*last + 1) : 0) - (first ? term(*first) : 0)) / (term(1) - 1);
}

Family::Family(Description description)
    : about_(std::move(description)), mean_octave_(about_.mean.tighten(48).magnitude() - 1) {}

Interval Family::clamped(const Interval& t) const {
  Interval inside = about_.earliest.sign() > 0 ? max(t, Interval(about_.earliest, t.bits())) : t;
  if (about_.latest) {
    inside = min(inside, Interval(*about_.latest, t.bits()));
  }
  return inside;
}

Interval Family::probability_inside(const Interval& t, long accuracy) const {
  static const Interval probabilities = hull(Interval(2), Interval(1, 2));
  return intersect(survival_inside(clamped(t), accuracy), probabilities);
}

Interval Family::survival(const Interval& t, long accuracy) const {
  if (!is_positive(t)) {
    const Interval one(1, t.bits());
    const Interval end = t.upper_end();
    return is_positive(end) ? hull(survival(end, accuracy), one) : one;
  }
  if (about_.earliest.sign() > 0 && at_most(t, Interval(about_.earliest, t.bits())) == Truth::yes) {
    return {1, t.bits()};
  }
  if (!about_.latest) {
    return probability_inside(t, accuracy);
  }
  const Truth beyond = less(Interval(*about_.latest, t.bits()), t);
  if (beyond == Truth::yes) {
    return Interval(t.bits());
  }
  const Interval inside = probability_inside(t, accuracy);
  return beyond == Truth::no ? inside : hull(inside, Interval(t.bits()));
}

Interval Family::survival(const Radical& t, Bits bits, long accuracy) const {
  if (const auto known = outside(about_, t)) {
    return {*known, bits};
  }
  return probability_inside(t.enclose(bits), accuracy);
}

bool Family::touches_an_end(const Interval& t) const {
  const auto touches = [&](const Rational& end) { return t.overlaps(Interval(end, t.bits())); };
  return (about_.earliest.sign() > 0 && touches(about_.earliest)) ||
         (about_.latest && touches(*about_.latest));
}

Interval Family::excess(const Interval& t) const {
  Interval zero(t.bits());
  if (!is_positive(t)) {
    // Up to 0 the excess is the mean less t. From there on it lies between that and the mean.
    return about_.mean.enclose(t.bits()) - t;
  }
  if (about_.latest && at_most(Interval(*about_.latest, t.bits()), t) == Truth::yes) {
    return zero;
  }
  return max(excess_inside(clamped(t)), zero) + max(about_.earliest - t, zero);
}

std::optional<Real> Family::exact_survival(const Radical& t) const {
  const auto known = outside(about_, t);
  return known ? Real(*known) : exact_survival_inside(t);
}

CellSeries Family::density(const Interval& start, const Interval& width, std::size_t size) const {
  return exp_on_cell([this](const Series& u) { return log_density(u); }, start, width, size);
}

Interval Family::log_survival(const Interval& t) const { return log(survival(t, t.bits())); }

Interval Family::mean_residual(const Interval& t) const {
  const Interval residual = excess(t) / survival(t, t.bits());
  return about_.latest ? intersect(residual, hull(Interval(), *about_.latest - t)) : residual;
}

std::optional<Real> Family::exact_geometric_sum(const Radical& phase,
                                                GeometricTimes indices) const {
  constexpr long most_terms = 256;
  if (!indices.first || !indices.last || *indices.last - *indices.first >= most_terms) {
    return std::nullopt;
  }
  std::vector<Real> terms;
  for (long index = *indices.first; index <= *indices.last; ++index) {
    const Radical t = phase * pow(indices.base, index);
    const auto chance = exact_survival(t);
    if (!chance) {
      return std::nullopt;
    }
    terms.push_back(t * *chance);
  }
  return sum(terms);
}

std::optional<Real> Family::exact_survival_inside(const Radical& /*t*/) const {
  return std::nullopt;
}

std::optional<Rational> Family::exact_excess(const Rational& /*t*/) const { return std::nullopt; }

FamilyPointer Family::moved_member(const Rational& /*from*/, const Rational& /*offset*/) const {
  return nullptr;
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
    throw InputError(
        fmt::format("the {} must be {}, but is {}", parameter, requirement, to_exact_text(value)));
  }
}

}  // namespace consched
