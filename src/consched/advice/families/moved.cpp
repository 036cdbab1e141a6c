#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "consched/advice/families/family.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"
#include "consched/support/memo.hpp"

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

  /// The survival function and the excess as polynomials in t − earliest, up to `reach`.
  struct Onset {
    Interval reach;
    Series survival;
    Series excess;
  };

  /// Most terms of a profit lie so near the start that these spare a special function for each.
  const Onset& onset(Bits wanted) const {
    const Bits bits = (wanted + 63) / 64 * 64;
    return onsets_(bits, [&] {
      const Interval from(of_.from, bits + of_.guard);
      const Interval residual = of_.residual.enclose(from.bits());
      // Less than the mean residual, so inside the support.
      const Interval reach = ldexp(min(from, of_.residual.tighten(4)), -6).lower_end();
      const auto exponent = [&](const Series& x) {
        const Series v = log(x);
        return of_.base->log_density(v) - v - log_chance(x.bits());
      };
      const auto size = static_cast<std::size_t>(std::min(bits / 6, 48L));
      const Series density = exp_on_cell(exponent, from, reach, size).polynomial().with_bits(bits);
      const Series survival = (density * Rational(-1)).integral(Interval(1, bits));
      return Onset{reach, survival, (survival * Rational(-1)).integral(residual.with_bits(bits))};
    });
  }

  /// One of the onset's polynomials, if it gives a width of at most 2^widest.
  std::optional<Interval> near_start(Series Onset::* polynomial, const Interval& t,
                                     long widest) const {
    const Onset& start = onset(t.bits());
    const Interval s = max(t - about().earliest, Interval());
    if (less(s, start.reach) != Truth::yes) {
      return std::nullopt;
    }
    const Interval value = (start.*polynomial)(s);
    return value.width_magnitude() <= widest ? std::optional(value.with_bits(t.bits()))
                                             : std::nullopt;
  }

  Interval survival_inside(const Interval& t, long accuracy) const override {
    if (!of_.log_chance) {
      return of_.base->survival(unmoved(t), accuracy).with_bits(t.bits());
    }
    const auto early = near_start(&Onset::survival, t, 4 - t.bits());
    return early ? *early : exp(log_survival(t)).with_bits(t.bits());
  }

  Interval excess_inside(const Interval& t) const override {
    if (!of_.log_chance) {
      return of_.base->excess(unmoved(t)).with_bits(t.bits());
    }
    const auto early = near_start(&Onset::excess, t, mean_octave() + 4 - t.bits());
    return early ? *early
                 : (exp(log_survival(t)) * of_.base->mean_residual(unmoved(t))).with_bits(t.bits());
  }

  std::optional<Real> exact_survival_inside(const Radical& t) const override {
    const auto time = t.rational();
    const auto chance = time ? of_.base->exact_survival(*time - of_.offset) : std::nullopt;
    const auto given = of_.base->exact_survival(of_.from);
    return chance && given ? std::optional(*chance / *given) : std::nullopt;
  }

  Motion of_;
  Memo<Bits, Onset> onsets_;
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
