#include "consched/evaluate/worst_case/worst_case.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/phases/phase_index.hpp"
#include "consched/evaluate/phases/phase_range.hpp"
#include "consched/evaluate/worst_case/adversary.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Bits most_continuous_accuracy = 144;

bool certainly(Truth truth) {
  if (truth == Truth::undecided) {
    throw UndecidedError("the tolerance is too close to one at which the worst error changes");
  }
  return truth == Truth::yes;
}

Rational described(const Real& value) {
  const std::optional<Rational> exact = value.rational();
  return exact ? *exact : value.tighten(64).lower();
}

/// The adversary against points, in exact arithmetic.
///
/// It moves the phases after c to just before it, nearest first. One at c(1 + s) is worth moving
/// while s is below (b − 1)/2r of the ratio so far, and while the radius lasts. Both fail from some
/// phase on, which halving finds. Phases below c count as b times themselves, with 1/b of their
/// mass.
class DiscreteAdversary {
 public:
  DiscreteAdversary(const Geometric& schedule, const Points& points, const Rational& radius)
      : index_(points, schedule.growth()),
        phase_(schedule.phase()),
        base_(schedule.growth().base()),
        robustness_(schedule.growth().robustness()),
        radius_(radius),
        time_(points.mean() + radius),
        start_(place(index_.before(phase_))),
        wrap_(place(index_.before(Radical(1)))),
        next_finish_((wrap_.mass - start_.mass + start_.mass * base_) * phase_) {}

  WorstCase worst() const {
    Change done;
    Shift shift;
    // The nearest phase that is not moved whole, as its reach and the change with it.
    std::optional<std::pair<Real, Change>> next;
    for (const bool wrapped : {false, true}) {
      if (next || saturates(done)) {
        break;
      }
      PhaseIndex::Cut from = wrapped ? wrap_.cut : start_.cut;
      PhaseIndex::Cut to = wrapped ? start_.cut : index_.before(base_);
      for (auto middle = index_.middle(from, to); middle; middle = index_.middle(from, to)) {
        Place end = place(index_.after(*middle));
        Change more = change_until(end, wrapped);
        Real reach = (wrapped ? *middle * base_ : *middle) / phase_ - Real(1);
        if (certainly(at_most(more.cost, radius_)) && pays(reach, more)) {
          done = std::move(more);
          shift = {described(reach), 1};
          from = std::move(end.cut);
        } else {
          next.emplace(std::move(reach), std::move(more));
          to = index_.before(*middle);
        }
      }
    }
    shift.early_cost = described(done.cost);
    Real above = mean_time(done);
    Real below = mean_next_finish(done);
    if (next && certainly(less(done.cost, radius_)) && pays(next->first, done)) {
      // The share left/price of that phase moves. Both means are multiplied by the price.
      const auto& [reach, more] = *next;
      const Real left = radius_ - done.cost;
      const Real price = more.cost - done.cost;
      shift = {described(reach), described(left / price), described(radius_)};
      above = (above - 2 * left) * price;
      below = below * price - (more.loss - done.loss) * left;
    }
    shift.saturated = certainly(at_most(below, above));
    return {shift.saturated ? robustness_ : robustness_ * above / below, shift};
  }

 private:
  /// The distance moved, and what the next finish loses on average. That is r times the profit.
  struct Change {
    Real cost;
    Real loss;
  };

  /// A cut, with the sums from it on.
  struct Place {
    PhaseIndex::Cut cut;
    Real mass;
    Real moment;
  };

  Place place(const PhaseIndex::Cut& cut) const {
    return {cut, index_.exact_from(Quantity::weight, cut),
            index_.exact_from(Quantity::moment, cut)};
  }

  Change change_until(const Place& end, bool wrapped) const {
    const Real mass =
        wrapped ? start_.mass + (wrap_.mass - end.mass) / base_ : start_.mass - end.mass;
    const Real moment = start_.moment - end.moment + (wrapped ? wrap_.moment : Real());
    const Real finish = mass * phase_;
    return {moment - finish, finish * base_ - finish};
  }

  Real mean_time(const Change& change) const { return time_ - 2 * change.cost; }
  Real mean_next_finish(const Change& change) const { return next_finish_ - change.loss; }

  // Neither divides, since a quotient of sums of radicals could not show a tie.
  bool pays(const Real& reach, const Change& change) const {
    return certainly(
        less(2 * reach * mean_next_finish(change), (base_ - Real(1)) * mean_time(change)));
  }
  bool saturates(const Change& change) const {
    return certainly(at_most(mean_next_finish(change), mean_time(change)));
  }

  PhaseIndex index_;
  Radical phase_;
  Radical base_;
  Real robustness_;
  Real radius_;
  Real time_;
  Place start_;
  Place wrap_;
  Real next_finish_;
};

WorstCase continuous_worst_within(const Geometric& schedule, const Advice& advice,
                                  const Real& radius) {
  const Growth& growth = schedule.growth();
  const Rational near = std::max(rational_near(schedule.phase()), Rational(1));
  const Adversary::Bracket rough = Adversary(advice, radius, 48, growth).bracket(near);
  // From the true phase, the same move leaves a profit that is larger by their ratio at most.
  const Shift shift{
      (rough.near + rough.far) / 2 / near - 1, 0,
      std::clamp(rough.move.cost.upper(), Rational(), radius.tighten(64).lower()),
      Radical(rough.uncapped.lower() * near) >= growth.robustness() * schedule.phase()};
  if (shift.saturated) {
    return {growth.robustness(), shift};
  }
  const Real uncapped = Real::from_recipe([schedule, advice, radius](Bits bits) {
    return Adversary(advice, radius, bits - 12, schedule.growth()).ratio_at(schedule.phase(), bits);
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
             ? DiscreteAdversary(schedule, *points, *exact).worst()
             : continuous_worst_within(schedule, advice, radius);
}

}  // namespace consched
