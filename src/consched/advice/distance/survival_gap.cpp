#include "consched/advice/distance/survival_gap.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace consched {

SurvivalGap::SurvivalGap(const Advice& first, const Advice& second, Bits bits)
    : bits_(bits), scale_((first.mean() + second.mean()).tighten(8).magnitude()) {
  std::map<std::string, Group> by_text;
  for (const auto& [advice, sign] : {std::pair(&first, 1), std::pair(&second, -1)}) {
    if (const Points* points = advice->points()) {
      steps_.push_back({*points, sign > 0 ? 0U : 1U, advice->points_weight().enclose(bits)});
      corners_.push_back(points->latest());
    }
    for (const auto& [weight, family] : advice->components()) {
      const Family::Description& about = family->about();
      const FamilyPointer& whole = about.uncapped ? about.uncapped : family;
      Group& group = by_text[whole->about().text];
      group.family = whole;
      group.parts.push_back({weight * sign, family});
      corners_.push_back(about.earliest);
      corners_.push_back(about.latest.value_or(0));
    }
  }
  for (auto& [text, group] : by_text) {
    groups_.push_back(std::move(group));
  }
  std::ranges::sort(corners_);
  corners_.erase(std::ranges::unique(corners_).begin(), corners_.end());
}

void SurvivalGap::enter(const Rational& corner) {
  corner_ = corner;
  terms_.clear();
  for (auto& [family, parts, weight] : groups_) {
    const auto ended = [&](const auto& part) { return part.family->about().latest == corner; };
    if (std::erase_if(parts, ended) > 0 || corner.sign() == 0) {
      std::vector<Real> weights;
      weights.reserve(parts.size());
      for (const Advice::Component& part : parts) {
        weights.push_back(part.weight);
      }
      weight = sum(weights).enclose(bits_);
    }
    // A weight whose sign is open goes on both sides.
    for (std::size_t side = 0; side < 2; ++side) {
      if (Interval size = max(side == 0 ? weight : -weight, Interval(bits_));
          mpfi_is_zero(size.raw()) == 0) {
        terms_.push_back({family.get(), side, std::move(size)});
      }
    }
  }
}

std::optional<Rational> SurvivalGap::atom_between(const Node& start, const Node& end) const {
  for (const Steps& steps : steps_) {
    const std::size_t first = start.rank_after[steps.side];
    const std::size_t last = end.rank[steps.side];
    if (first < last) {
      return steps.points.time((first + last) / 2);
    }
  }
  return std::nullopt;
}

SurvivalGap::Node SurvivalGap::node(const Rational& time) const {
  Node result{time};
  for (const auto& [points, side, share] : steps_) {
    std::tie(result.rank[side], result.rank_after[side]) = points.rows().ranks_of(time);
    result.just_before[side] =
        share * points.enclosed_from(Quantity::weight, result.rank[side], bits_);
    result.just_after[side] =
        share * points.enclosed_from(Quantity::weight, result.rank_after[side], bits_);
  }
  const long accuracy = bits_ + (time.sign() > 0 ? std::max(octave(time) - scale_, 0L) : 0);
  for (const auto& [family, side, weight] : terms_) {
    const Interval survival = weight * family->survival(Radical(time), bits_, accuracy);
    result.just_before[side] += survival;
    result.just_after[side] += survival;
  }
  return result;
}

std::array<Interval, 2> SurvivalGap::excess(const Rational& time) const {
  const Interval t(time, bits_);
  std::array<Interval, 2> result;
  for (const auto& [points, side, share] : steps_) {
    const std::size_t rank = points.rank(time);
    result[side] = share * (points.enclosed_from(Quantity::moment, rank, bits_) -
                            points.enclosed_from(Quantity::weight, rank, bits_) * t);
  }
  for (const auto& [family, side, weight] : terms_) {
    result[side] += weight * family->excess(t);
  }
  return result;
}

bool SurvivalGap::may_cancel() const {
  const auto falls_on = [&](std::size_t side) {
    return std::ranges::any_of(terms_, [&](const Term& term) {
      return term.side == side && term.family->about().earliest <= corner_;
    });
  };
  return falls_on(0) && falls_on(1);
}

Interval SurvivalGap::taylor_range(const Node& start, const Node& end) const {
  const auto order = static_cast<std::size_t>(std::clamp(bits_ / 10, 6L, 24L));
  const Interval low = log(Interval(start.time, bits_));
  const Interval width = log(Interval(end.time / start.time, bits_));
  // In u = ln t, D falls at the rate of the density of ln Z.
  Series slope(Interval(bits_), order);
  for (const auto& [family, side, weight] : terms_) {
    if (family->about().earliest <= corner_) {
      slope = std::move(slope) +
              family->density(low, width, order).polynomial() * (side == 0 ? -weight : weight);
    }
  }
  const Interval span = hull(Interval(bits_), width);
  const Interval first = start.just_after[0] - start.just_after[1];
  return slope(span).contains(0) ? slope.integral(first)(span)
                                 : hull(first, end.just_before[0] - end.just_before[1]);
}

PowerTails SurvivalGap::power_tails() const {
  PowerTails powers;
  for (const auto& [family, side, weight] : terms_) {
    const Family::Description& about = family->about();
    if (const auto& alpha = about.power_tail) {
      powers[*alpha] += pow(Interval(about.earliest - about.origin, bits_), *alpha) *
                        (side == 0 ? weight : -weight);
    }
  }
  return powers;
}

Interval SurvivalGap::area_off_powers(const Rational& time) const {
  const Interval t(time, bits_);
  Interval area(bits_);
  for (const auto& [family, side, weight] : terms_) {
    const Family::Description& about = family->about();
    if (!about.power_tail) {
      area += weight * family->excess(t);
    } else if (about.origin.sign() != 0) {
      // The tail is the power moved by `origin`, so the area between the two is a strip of the
      // power.
      const Rational nearer = std::min(time, time - about.origin);
      area += weight * abs(about.origin) *
              pow(Interval((about.earliest - about.origin) / nearer, bits_), *about.power_tail);
    }
  }
  return area;
}

}  // namespace consched
