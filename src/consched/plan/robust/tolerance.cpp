#include "consched/plan/robust/tolerance.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "consched/number/print.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/robust/adversary.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Bits most_continuous_accuracy = 144;

/// The adversary against points and a rational phase, in exact arithmetic.
///
/// It moves the groups after the phase to just before it, nearest first. A group at c(1 + s) is
/// worth moving while s is below an eighth of the ratio so far, and while the radius lasts. Both
/// fail from some group on, which halving finds with sums of balanced size.
class DiscreteAdversary {
 public:
  DiscreteAdversary(const Points& points, const Rational& radius)
      : table_(points, Objective::expected),
        weight_(points.total_weight()),
        budget_(radius * weight_),
        time_(points.mean() * weight_ + budget_) {}

  WorstCase operator()(const Rational& phase) const {
    const std::size_t start = table_.position(phase);
    const Rational profit = phase * (2 * table_.total_mass() - table_.mass_between(0, start)) / 4;
    Change done;
    std::size_t moved = 0;
    std::size_t limit = table_.groups().size();
    while (moved < limit) {
      const std::size_t middle = (moved + limit + 1) / 2;
      Change more = done + change(phase, start + moved, start + middle);
      if (more.cost <= budget_ && 8 * reach(phase, start + middle - 1) < ratio(profit, more)) {
        done = std::move(more);
        moved = middle;
      } else {
        limit = middle - 1;
      }
    }
    Shift shift{moved == 0 ? Rational() : reach(phase, start + moved - 1), moved == 0 ? 0 : 1};
    if (moved < table_.groups().size() && done.cost < budget_ &&
        8 * reach(phase, start + moved) < ratio(profit, done)) {
      const Change next = change(phase, start + moved, start + moved + 1);
      const Rational left = budget_ - done.cost;
      shift = {reach(phase, start + moved), next.cost <= left ? Rational(1) : left / next.cost};
      done = done + Change{next.cost * shift.share_at_reach, next.loss * shift.share_at_reach};
    }
    shift.early_cost = done.cost / weight_;
    const Rational worst = ratio(profit, done);
    shift.saturated = worst >= 4;
    return {shift.saturated ? Rational(4) : worst, shift};
  }

 private:
  /// The distance moved and the profit lost, before division by the total weight.
  struct Change {
    Rational cost;
    Rational loss;
    Change operator+(const Change& other) const { return {cost + other.cost, loss + other.loss}; }
  };

  /// Positions past the last group wrap around into the next octave.
  PhaseTable::Group group(std::size_t position) const {
    const auto& groups = table_.groups();
    const PhaseTable::Group& found = groups[position % groups.size()];
    return position < groups.size() ? found : PhaseTable::Group{2 * found.phase, found.mass / 2};
  }

  Rational reach(const Rational& phase, std::size_t position) const {
    return group(position).phase / phase - 1;
  }

  Change change(const Rational& phase, std::size_t first, std::size_t last) const {
    if (last - first == 1) {
      const PhaseTable::Group one = group(first);
      return {one.mass * (one.phase - phase), one.mass * phase / 4};
    }
    const std::size_t middle = (first + last) / 2;
    return change(phase, first, middle) + change(phase, middle, last);
  }

  Rational ratio(const Rational& profit, const Change& change) const {
    return (time_ - 2 * change.cost) / (profit - change.loss);
  }

  PhaseTable table_;
  Rational weight_;
  Rational budget_;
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

WorstCase continuous_worst_within(const Radical& phase, const Advice& advice,
                                  const Rational& radius) {
  const auto exact = phase.rational();
  const Rational near = exact ? *exact : within_octave(phase, 128).lower();
  const Adversary::Bracket rough = Adversary(advice, radius, 48).bracket(near);
  const Shift shift{(rough.near + rough.far) / 2 / near - 1, 0,
                    std::clamp(rough.move.cost.upper(), Rational(), radius),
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

void require_radius(const Rational& radius) {
  if (radius.sign() < 0) {
    throw InputError("the tolerance must be at least 0, but is " + to_exact_text(radius));
  }
}

WorstCase worst_within(const Schedule& schedule, const Advice& advice, const Rational& radius) {
  require_radius(radius);
  if (radius.sign() == 0) {
    return {consistency(schedule, advice), {}};
  }
  const Points* points = advice.discrete();
  return points != nullptr ? discrete_worst_within(schedule.phase(), *points, radius)
                           : continuous_worst_within(schedule.phase(), advice, radius);
}

}  // namespace consched
