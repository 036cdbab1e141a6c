#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "consched/advice/families/family.hpp"
#include "consched/number/print.hpp"

namespace consched {
namespace {

/// min(Z, limit). Up to the limit, that time included, it survives as Z does.
class Capped final : public Family {
 public:
  /// `cut` is the excess of Z at the limit.
  Capped(const FamilyPointer& whole, const Rational& limit, Real cut)
      : Family({.text = fmt::format("cap({},{})", whole->about().text, to_exact_text(limit)),
                .mean = whole->about().mean - cut,
                .earliest = whole->about().earliest,
                .latest = limit,
                .uncapped = whole}),
        limit_(limit),
        cut_(std::move(cut)),
        guard_(std::max(whole->mean_octave() - mean_octave(), 0L)) {}

  Series log_density(const Series& u) const override { return whole().log_density(u); }
  Interval log_survival(const Interval& t) const override { return whole().log_survival(t); }

  std::optional<Real> exact_geometric_sum(const Radical& phase,
                                          GeometricTimes indices) const override {
    return whole().exact_geometric_sum(phase, indices);
  }

  FamilyPointer moved_member(const Rational& from, const Rational& offset) const override {
    return capped(moved(about().uncapped, from, offset), limit_ + offset);
  }

 private:
  const Family& whole() const { return *about().uncapped; }

  Interval survival_inside(const Interval& t, long accuracy) const override {
    return whole().survival(t, accuracy);
  }

  Interval excess_inside(const Interval& t) const override {
    const Bits bits = t.bits() + guard_;
    return (whole().excess(t.with_bits(bits)) - shared_enclosure(cut_, bits)).with_bits(t.bits());
  }

  std::optional<Real> exact_survival_inside(const Radical& t) const override {
    return whole().exact_survival(t);
  }

  Rational limit_;
  Real cut_;
  /// The bits that a difference of two excesses of Z loses.
  Bits guard_;
};

}  // namespace

FamilyPointer capped(const FamilyPointer& family, const Rational& limit) {
  const Family::Description& about = family->about();
  if (about.latest && *about.latest <= limit) {
    return family;
  }
  const FamilyPointer whole = about.uncapped ? about.uncapped : family;
  const auto exact = whole->exact_excess(limit);
  const Real cut = exact ? Real(*exact) : Real::from_recipe([whole, limit](Bits bits) {
    return whole->excess(Interval(limit, bits));
  });
  return std::make_shared<Capped>(whole, limit, cut);
}

}  // namespace consched
