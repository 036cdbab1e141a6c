#include "consched/evaluate/worst_case/worst_case.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/phases/phase_index.hpp"
#include "consched/evaluate/worst_case/adversary.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Bits most_continuous_accuracy = 144;

/// The adversary against points and a rational phase, in exact arithmetic.
///
/// It moves the phases after c to just before it, nearest first. One at c(1 + s) is worth moving
/// while s is below an eighth of the ratio so far, and while the radius lasts. Both fail from some
/// phase on, which halving finds. Phases below c count as twice themselves, with half their mass.
class DiscreteAdversary {
 public:
  DiscreteAdversary(const Points& points, const Rational& radius)
      : index_(points), radius_(radius), time_(points.mean() + radius) {}

  WorstCase operator()(const Rational& phase) const {
    const Place start = place(index_.before(phase), false);
    const Place wrap = place(index_.before(Radical(1)), false);
    const Rational profit = phase * (wrap.mass + start.mass) / 4;
    const auto change_until = [&](const Place& end) {
      const Rational mass =
          end.wrapped ? start.mass + (wrap.mass - end.mass) / 2 : start.mass - end.mass;
      const Rational moment = start.moment - end.moment + (end.wrapped ? wrap.moment : 0);
      return Change{moment - mass * phase, mass * phase / 4};
    };

    Change done;
    Shift shift;
    // The nearest phase that is not moved whole, as its reach and the change with it.
    std::optional<std::pair<Rational, Change>> next;
    for (const bool wrapped : {false, true}) {
      PhaseIndex::Cut from = wrapped ? wrap.cut : start.cut;
      PhaseIndex::Cut to = wrapped ? start.cut : index_.before(Radical(2));
      for (auto middle = index_.middle(from, to); middle; middle = index_.middle(from, to)) {
        Place end = place(index_.after(*middle), wrapped);
        Change more = change_until(end);
        Rational reach = ldexp(*middle, wrapped ? 1 : 0) / phase - 1;
        if (more.cost <= radius_ && 8 * reach < ratio(profit, more)) {
          done = std::move(more);
          shift = {std::move(reach), 1};
          from = std::move(end.cut);
        } else {
          next.emplace(std::move(reach), std::move(more));
          to = index_.before(*middle);
        }
      }
      if (next) {
        break;
      }
    }
    if (next && done.cost < radius_ && 8 * next->first < ratio(profit, done)) {
      const auto& [reach, more] = *next;
      shift = {reach, std::min(Rational(1), (radius_ - done.cost) / (more.cost - done.cost))};
      done.loss += (more.loss - done.loss) * shift.share_at_reach;
      done.cost += (more.cost - done.cost) * shift.share_at_reach;
    }
    shift.early_cost = done.cost;
    const Rational worst = ratio(profit, done);
    shift.saturated = worst >= 4;
    return {shift.saturated ? Rational(4) : worst, shift};
  }

 private:
  /// The distance moved and the profit lost.
  struct Change {
    Rational cost;
    Rational loss;
  };

  /// A cut, with the sums from it on.
  struct Place {
    PhaseIndex::Cut cut;
    bool wrapped;
    Rational mass;
    Rational moment;
  };

  Place place(const PhaseIndex::Cut& cut, bool wrapped) const {
    return {cut, wrapped, index_.exact_from(Quantity::weight, cut),
            index_.exact_from(Quantity::moment, cut)};
  }

  Rational ratio(const Rational& profit, const Change& change) const {
    return (time_ - 2 * change.cost) / (profit - change.loss);
  }

  PhaseIndex index_;
  Rational radius_;
  Rational time_;
};

Interval within_octave(const Radical& phase, Bits bits) {
  return intersect(phase.enclose(bits), hull(Interval(1, 8), Interval(2, 8)));
}

/// Encloses the worst case at any phase from its values at rational ones on either side: the ratio
/// times the phase never falls.
template <typename AtRational>
Interval sandwiched(const Radical& phase, Bits bits, AtRational at) {
  if (const auto exact = phase.rational()) {
    return at(*exact);
  }
  const Interval c = within_octave(phase, bits);
  const Interval least = at(c.lower()) * c.lower_end() / c;
  const Interval most = at(c.upper()) * c.upper_end() / c;
  return min(hull(least, most), Interval(4, 8));
}

WorstCase discrete_worst_within(const Radical& phase, const Points& points,
                                const Rational& radius) {
  const auto adversary = std::make_shared<DiscreteAdversary>(points, radius);
  if (const auto exact = phase.rational()) {
    return (*adversary)(*exact);
  }
  Shift shift = (*adversary)(within_octave(phase, 128).lower()).shift;
  return {Real::from_recipe([adversary, phase](Bits bits) {
            return sandwiched(phase, bits, [&](const Rational& c) {
              return (*adversary)(phase_of(c)).ratio.enclose(bits);
            });
          }),
          std::move(shift)};
}

WorstCase continuous_worst_within(const Radical& phase, const Advice& advice, const Real& radius) {
  const auto exact = phase.rational();
  const Rational near = exact ? *exact : within_octave(phase, 128).lower();
  const Adversary::Bracket rough = Adversary(advice, radius, 48).bracket(near);
  const Shift shift{(rough.near + rough.far) / 2 / near - 1, 0,
                    std::clamp(rough.move.cost.upper(), Rational(), radius.tighten(64).lower()),
                    rough.ratio.lower() == 4};
  if (shift.saturated && exact) {
    return {4, shift};
  }
  const Real uncapped = Real::from_recipe([phase, advice, radius](Bits bits) {
    const Adversary adversary(advice, radius, bits - 12);
    return sandwiched(phase, bits, [&](const Rational& c) { return adversary.bracket(c).ratio; });
  });
  return {Real::from_recipe([uncapped](Bits bits) {
            return uncapped.enclose(std::clamp(bits, 32L, most_continuous_accuracy + 12));
          }),
          shift};
}

}  // namespace

void require_radius(const Real& radius) {
  if (less(radius, 0) == Truth::yes) {
    throw InputError("the tolerance must be at least 0, but is " + print(radius, 20).nearest);
  }
}

WorstCase worst_within(const Geometric& schedule, const Advice& advice, const Real& radius) {
  require_radius(radius);
  const auto exact = radius.rational();
  if (exact == 0) {
    return {consistency(schedule, advice), {}};
  }
  const Points* points = advice.discrete();
  return points != nullptr && points->is_exact() && exact
             ? discrete_worst_within(schedule.phase(), *points, *exact)
             : continuous_worst_within(schedule.phase(), advice, radius);
}

}  // namespace consched
