#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "consched/advice/families/family.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr long most_log_chance_bits = 2000;

/// Z + offset given that Z > from, before it is a family. Z itself is neither moved nor capped.
struct Motion {
  FamilyPointer base;
  Rational from;
  Rational offset;
  /// ln P(Z > from), unless `from` is the start of the support.
  std::optional<Real> log_chance;
  /// E[Z − from | Z > from].
  Real residual;
  /// The bits that differences of times, and of logarithms of chances, lose.
  Bits guard = 8;

  Motion(FamilyPointer family, Rational after, Rational by)
      : base(std::move(family)),
        from(std::move(after)),
        offset(std::move(by)),
        residual(base->about().mean - from) {
    if (from > base->about().earliest) {
      log_chance = at_from(&Family::log_survival);
      const long size = (*log_chance - 1).tighten(4).magnitude();
      if (size > most_log_chance_bits) {
        throw InputError(fmt::format("{} outlives {} with a chance too small to compute with",
                                     base->about().text, to_exact_text(from)));
      }
      guard += size;
      residual = at_from(&Family::mean_residual);
    }
    if (from.sign() > 0) {
      guard += std::max(octave(from) - residual.tighten(4).magnitude(), 0L);
    }
  }

  Real at_from(Interval (Family::*function)(const Interval&) const) const {
    return Real::from_recipe([function, family = base, t = from](Bits bits) {
      return ((*family).*function)(Interval(t, bits));
    });
  }

  std::string text() const {
    const auto call = [](const char* name, const std::string& inner, const Rational& time) {
      return time.sign() == 0 ? inner : fmt::format("{}({},{})", name, inner, to_exact_text(time));
    };
    const Rational elapsed = log_chance ? from : std::max(-offset, Rational());
    return call("shift", call("after", base->about().text, elapsed), elapsed + offset);
  }

  Family::Description description() const {
    const Family::Description& about = base->about();
    const Real later = residual.rational()
                           ? residual
                           : Real::from_recipe([left = residual, more = guard](Bits bits) {
                               return left.enclose(bits + more).with_bits(bits);
                             });
    return {.text = text(),
            .mean = later + (from + offset),
            .earliest = from + offset,
            .latest = about.latest ? std::optional(*about.latest + offset) : std::nullopt,
            .power_tail = about.power_tail,
            .origin = offset};
  }
};

class Moved final : public Family {
 public:
  explicit Moved(Motion motion) : Family(motion.description()), of_(std::move(motion)) {}

  Series log_density(const Series& rough) const override {
    const Series u = rough.with_bits(rough.bits() + of_.guard);
    const Interval one(1, u.bits());
    // v = ln(e^u − offset), with the larger term taken out so that intervals stay narrow.
    const Interval back(-of_.offset, u.bits());
    const Series v = less(exp(u[0]), back) == Truth::yes
                         ? log(exp(u) * (one / back) + one) + log(back)
                         : log(exp(u * Rational(-1)) * back + one) + u;
    return (of_.base->log_density(v) + (u - v) - log_chance(u.bits())).with_bits(rough.bits());
  }

  Interval log_survival(const Interval& t) const override {
    const Interval x = unmoved(t);
    return of_.base->log_survival(x) - log_chance(x.bits());
  }

  std::optional<Rational> exact_excess(const Rational& t) const override {
    return of_.log_chance ? std::nullopt : of_.base->exact_excess(t - of_.offset);
  }

  FamilyPointer moved_member(const Rational& from, const Rational& offset) const override {
    return moved(of_.base, from - of_.offset, of_.offset + offset);
  }

 private:
  Interval unmoved(const Interval& t) const {
    const Bits bits = t.bits() + of_.guard;
    return max(t.with_bits(bits) - of_.offset, Interval(of_.from, bits));
  }

  Interval log_chance(Bits bits) const {
    return of_.log_chance ? shared_enclosure(*of_.log_chance, bits) : Interval(bits);
  }

  Interval survival_inside(const Interval& t, long accuracy) const override {
    return (of_.log_chance ? exp(log_survival(t)) : of_.base->survival(unmoved(t), accuracy))
        .with_bits(t.bits());
  }

  Interval excess_inside(const Interval& t) const override {
    const Interval x = unmoved(t);
    return (of_.log_chance ? exp(log_survival(t)) * of_.base->mean_residual(x)
                           : of_.base->excess(x))
        .with_bits(t.bits());
  }

  std::optional<Real> exact_survival_inside(const Radical& t) const override {
    const auto time = t.rational();
    const auto chance = time ? of_.base->exact_survival(*time - of_.offset) : std::nullopt;
    const auto given = of_.base->exact_survival(of_.from);
    return chance && given ? std::optional(*chance / *given) : std::nullopt;
  }

  Motion of_;
};

}  // namespace

FamilyPointer moved(const FamilyPointer& family, const Rational& from, const Rational& offset) {
  if (from == family->about().earliest && offset.sign() == 0) {
    return family;
  }
  const FamilyPointer member = family->moved_member(from, offset);
  return member ? member : std::make_shared<Moved>(Motion(family, from, offset));
}

}  // namespace consched
