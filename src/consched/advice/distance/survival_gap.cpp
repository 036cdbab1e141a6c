#include "consched/advice/distance/survival_gap.hpp"

#include <algorithm>
#include <utility>

namespace consched {

SurvivalGap::SurvivalGap(const Advice& first, const Advice& second, Bits bits)
    : bits_(bits),
      scale_((first.mean() + second.mean()).tighten(8).magnitude()),
      families_(first.components()),
      steps_{steps_of(first), steps_of(second)} {
  for (const auto& [weight, family] : second.components()) {
    const auto same = std::ranges::find(families_, family->about().text,
                                        [](const auto& c) { return c.family->about().text; });
    if (same == families_.end()) {
      families_.push_back({-weight, family});
    } else {
      same->weight -= weight;
    }
  }
  std::erase_if(families_, [](const auto& component) { return component.weight.sign() == 0; });
  for (const auto& [weight, family] : families_) {
    const Family::Description& about = family->about();
    corners_.push_back(about.earliest);
    corners_.push_back(about.latest.value_or(about.earliest));
    if (const auto& alpha = about.power_tail) {
      powers_[*alpha] += pow(Interval(about.earliest, bits), *alpha) * weight;
    }
  }
  std::ranges::sort(corners_);
  corners_.erase(std::ranges::unique(corners_).begin(), corners_.end());
}

SurvivalGap::Steps SurvivalGap::steps_of(const Advice& advice) {
  Steps steps{{}, {Interval(bits_)}, {Interval(bits_)}};
  if (const Points* points = advice.points()) {
    const Interval share(advice.points_weight() / points->total_weight(), bits_);
    for (std::size_t i = points->atoms().size(); i-- > 0;) {
      const Atom& atom = points->atoms()[i];
      const Interval weight = share * atom.weight;
      steps.times.push_back(atom.time);
      steps.weight_from.push_back(steps.weight_from.back() + weight);
      steps.moment_from.push_back(steps.moment_from.back() + weight * atom.time);
    }
  }
  std::ranges::reverse(steps.times);
  std::ranges::reverse(steps.weight_from);
  std::ranges::reverse(steps.moment_from);
  corners_.insert(corners_.end(), steps.times.begin(), steps.times.end());
  return steps;
}

SurvivalGap::Node SurvivalGap::node(const Rational& time) const {
  const Interval t(time, bits_);
  Node result{time};
  for (std::size_t side = 0; side < 2; ++side) {
    const Steps& steps = steps_[side];
    const auto equal = std::ranges::equal_range(steps.times, time);
    const auto from = static_cast<std::size_t>(equal.begin() - steps.times.begin());
    result.just_before[side] = steps.weight_from[from];
    result.just_after[side] = steps.weight_from[from + equal.size()];
    result.excess[side] = steps.moment_from[from] - steps.weight_from[from] * t;
    result.light_excess += result.excess[side];
  }
  const bool origin = time.sign() == 0;
  for (const auto& [weight, family] : families_) {
    const std::size_t side = weight.sign() > 0 ? 0 : 1;
    const Interval share(abs(weight), bits_);
    const long accuracy = bits_ + std::max(t.magnitude() - scale_, 0L);
    const Interval survival = origin ? share : share * family->survival(t, accuracy);
    const Interval excess =
        share * (origin ? family->about().mean.enclose(bits_) : family->excess(t));
    result.just_before[side] += survival;
    result.just_after[side] += survival;
    result.excess[side] += excess;
    if (!family->about().power_tail) {
      result.light_excess += excess;
    }
  }
  return result;
}

Interval SurvivalGap::taylor_range(const Node& start, const Rational& end) const {
  const auto order = static_cast<std::size_t>(std::clamp(bits_ / 10, 6L, 24L));
  const Interval low = log(Interval(start.time, bits_));
  const Interval width = log(Interval(end / start.time, bits_));
  const Interval zero(bits_);
  // In u = ln t, D falls at the rate of the density of ln Z.
  Series at_start(zero, order);
  Series on_cell(zero, order);
  for (const auto& [weight, family] : families_) {
    const Family::Description& about = family->about();
    if (start.time >= about.earliest && (!about.latest || end <= *about.latest)) {
      at_start = at_start + exp(family->log_density(Series::variable(low, order))) * -weight;
      on_cell =
          on_cell +
          exp(family->log_density(Series::variable(low + hull(zero, width), order))) * -weight;
    }
  }
  at_start[order - 1] = on_cell[order - 1];
  const Series gap = at_start.integral(start.just_after[0] - start.just_after[1]);
  Interval range = gap[order];
  for (std::size_t k = order; k-- > 0;) {
    range = gap[k] + range * hull(zero, width);
  }
  return range;
}

}  // namespace consched
