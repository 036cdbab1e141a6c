// mix, cap, shift and after. Each acts on the parts of a mixture one by one, so any nesting comes
// out flat: one set of points, and families that are moved at most once and then capped at most
// once.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "consched/advice/advice.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {

/// Gathers parts whose shares sum to 1.
class Mixture {
 public:
  void add(const Real& share, Points points) { points_.emplace_back(share, std::move(points)); }

  void add(const Real& share, FamilyPointer family) {
    const auto [place, fresh] = places_.try_emplace(family->about().text, components_.size());
    if (fresh) {
      components_.push_back({share, std::move(family)});
    } else {
      components_[place->second].weight = components_[place->second].weight + share;
    }
  }

  Advice advice(std::function<std::string()> spell) const {
    if (components_.empty()) {
      return merged_points();
    }
    if (points_.empty() && components_.size() == 1) {
      return Advice(components_.front().family);
    }
    Advice result;
    result.components_ = components_;
    for (const auto& [share, points] : points_) {
      result.points_weight_ = result.points_weight_ + share;
    }
    if (!points_.empty()) {
      result.points_ = merged_points();
    }
    if (!result.points_weight_.rational() || !std::ranges::all_of(components_, [](auto& c) {
          return c.weight.rational().has_value();
        })) {
      result.spell_ = std::move(spell);
    }
    return result;
  }

 private:
  Points merged_points() const {
    if (points_.size() == 1) {
      return points_.front().second;
    }
    std::vector<Atom> atoms;
    for (const auto& [share, points] : points_) {
      const auto exact = share.rational();
      if (!exact) {
        throw InputError(
            "after(...) gives the parts of this mixture irrational shares, which points cannot be "
            "merged by; apply it last");
      }
      for (const Atom& atom : points.atoms()) {
        atoms.push_back({atom.time, atom.weight * *exact / points.total_weight()});
      }
    }
    return Points(std::move(atoms));
  }

  std::vector<std::pair<Real, Points>> points_;
  std::vector<Advice::Component> components_;
  std::map<std::string, std::size_t> places_;
};

namespace {

std::function<std::string()> call_text(const char* name, const Advice& advice,
                                       const Rational& time) {
  return [=] { return fmt::format("{}({},{})", name, advice.text(), to_exact_text(time)); };
}

/// A part that may outlive a time, with the chance that it does as factor·e^exponent.
struct Survivor {
  Real factor;
  Real exponent;
  /// Null for the points.
  FamilyPointer family;
};

std::vector<Survivor> survivors_of(const Advice& advice, const Rational& time) {
  std::vector<Survivor> survivors;
  if (const Points* points = advice.points(); points != nullptr && points->latest() > time) {
    survivors.push_back({advice.points_weight() * chance_after(*points, time), 0, nullptr});
  }
  for (const auto& [weight, family] : advice.components()) {
    if (const auto& latest = family->about().latest; latest && *latest <= time) {
      continue;
    }
    if (const auto exact = family->exact_survival(time)) {
      survivors.push_back({weight * *exact, 0, family});
    } else {
      const auto logarithm = [of = family, time](Bits bits) {
        return of->log_survival(Interval(time, bits));
      };
      survivors.push_back({weight, Real::from_recipe(logarithm), family});
    }
  }
  return survivors;
}

/// The chances, all multiplied by one number that keeps the largest from underflowing.
std::vector<Real> relative_chances(const std::vector<Survivor>& survivors) {
  const auto highest = [&](Bits accuracy) {
    Interval most = (survivors.front().exponent - 1).tighten(8);
    for (const Survivor& survivor : survivors) {
      most = max(most.lower_end(), (survivor.exponent - 1).tighten(accuracy).lower_end());
    }
    return most;
  };
  const Bits guard = highest(8).magnitude() + 8;
  // Chances that need no lift stay exact where they are.
  const Rational lift = guard > 24 ? -highest(guard).lower() : Rational();
  std::vector<Real> chances;
  for (const auto& [factor, exponent, family] : survivors) {
    const Real lifted = exponent + lift;
    chances.push_back(lifted.rational() == 0
                          ? factor
                          : factor * Real::from_recipe([lifted, guard](Bits bits) {
                              return exp(lifted.enclose(bits + guard)).with_bits(bits);
                            }));
  }
  return chances;
}

}  // namespace

Advice mix(const std::vector<std::pair<Rational, Advice>>& parts) {
  Rational total;
  for (const auto& [weight, part] : parts) {
    require_parameter(weight.sign() >= 0, "weight of a part of mix", "at least 0", weight);
    total += weight;
  }
  if (total.sign() == 0) {
    throw InputError("mix needs at least one part with a positive weight");
  }
  Mixture mixture;
  for (const auto& [weight, part] : parts) {
    if (weight.sign() == 0) {
      continue;
    }
    const Rational share = weight / total;
    if (const Points* points = part.points()) {
      mixture.add(share * part.points_weight(), *points);
    }
    for (const Advice::Component& component : part.components()) {
      mixture.add(share * component.weight, component.family);
    }
  }
  return mixture.advice([parts] {
    std::string text = "mix(";
    for (const auto& [weight, part] : parts) {
      text += to_exact_text(weight) + ":" + part.text() + ",";
    }
    text.back() = ')';
    return text;
  });
}

Advice cap(const Advice& advice, const Rational& limit) {
  require_parameter(limit.sign() > 0, "time of cap", "positive", limit);
  Mixture mixture;
  if (const Points* points = advice.points()) {
    mixture.add(advice.points_weight(), points->capped(limit));
  }
  for (const auto& [weight, family] : advice.components()) {
    if (limit <= family->about().earliest) {
      mixture.add(weight, Points::equally_likely({limit}));
    } else {
      mixture.add(weight, capped(family, limit));
    }
  }
  return mixture.advice(call_text("cap", advice, limit));
}

Advice shift(const Advice& advice, const Rational& delay) {
  require_parameter(delay.sign() >= 0, "time of shift", "at least 0", delay);
  Mixture mixture;
  if (const Points* points = advice.points()) {
    mixture.add(advice.points_weight(), points->shifted(delay));
  }
  for (const auto& [weight, family] : advice.components()) {
    mixture.add(weight, moved(family, family->about().earliest, delay));
  }
  return mixture.advice(call_text("shift", advice, delay));
}

Advice after(const Advice& advice, const Rational& elapsed) {
  require_parameter(elapsed.sign() >= 0, "elapsed time", "at least 0", elapsed);
  const std::vector<Survivor> survivors = survivors_of(advice, elapsed);
  if (survivors.empty()) {
    throw OutlivedError(
        fmt::format("nothing in the advice outlives the elapsed time of {}: its latest time is {}",
                    to_exact_text(elapsed), to_exact_text(advice.latest().value_or(0))));
  }
  // These come first, for they refuse a time that is too far out.
  std::vector<FamilyPointer> families;
  families.reserve(survivors.size());
  for (const auto& [factor, exponent, family] : survivors) {
    families.push_back(family ? moved(family, std::max(elapsed, family->about().earliest), -elapsed)
                              : nullptr);
  }
  const std::vector<Real> chances = relative_chances(survivors);
  const Real total = sum(chances);
  Mixture mixture;
  for (std::size_t i = 0; i < survivors.size(); ++i) {
    if (families[i]) {
      mixture.add(chances[i] / total, families[i]);
    } else {
      mixture.add(chances[i] / total, advice.points()->after(elapsed));
    }
  }
  return mixture.advice(call_text("after", advice, elapsed));
}

}  // namespace consched
