#include "consched/plan/discrete/phase_table.hpp"

#include <algorithm>
#include <utility>

#include "consched/number/sort.hpp"

namespace consched {

PhaseTable::PhaseTable(const Points& points, Objective objective) : objective_(objective) {
  std::vector<Group> single;
  single.reserve(points.atoms().size());
  for (const Atom& atom : points.atoms()) {
    const long exponent = octave(atom.time);
    Rational phase = ldexp(atom.time, -exponent);
    Rational mass =
        objective == Objective::average ? atom.weight * phase : ldexp(atom.weight, exponent);
    single.push_back({std::move(phase), std::move(mass)});
  }
  sort_by(single, &Group::phase);
  for (Group& group : single) {
    if (!groups_.empty() && groups_.back().phase == group.phase) {
      groups_.back().mass += group.mass;
    } else {
      groups_.push_back(std::move(group));
    }
  }
  total_mass_ = mass_between(0, groups_.size());
  scale_ = objective == Objective::average ? 2 / points.total_weight()
                                           : 4 * points.mean() * points.total_weight();
}

std::size_t PhaseTable::position(const Radical& phase) const {
  const auto exact = phase.rational();
  auto group = std::ranges::lower_bound(groups_, exact ? *exact : phase.enclose(64).lower(), {},
                                        &Group::phase);
  if (!exact && group != groups_.end() && Radical(group->phase) < phase) {
    group = std::partition_point(group, groups_.end(),
                                 [&](const Group& g) { return Radical(g.phase) < phase; });
  }
  return static_cast<std::size_t>(group - groups_.begin());
}

Rational PhaseTable::mass_between(std::size_t first, std::size_t last) const {
  if (last - first <= 1) {
    return first == last ? Rational() : groups_[first].mass;
  }
  const std::size_t middle = (first + last) / 2;
  return mass_between(first, middle) + mass_between(middle, last);
}

std::vector<PhaseTable::Candidate> PhaseTable::aligned() const {
  std::vector<Candidate> candidates;
  candidates.reserve(groups_.size());
  for (const Group& group : groups_) {
    candidates.push_back({group.phase, candidates.size()});
  }
  return candidates;
}

std::vector<Interval> PhaseTable::enclosed(const std::vector<Candidate>& candidates,
                                           Bits bits) const {
  const Interval scale(scale_, bits);
  const bool average = objective_ == Objective::average;
  Interval mass(average ? total_mass_ : -2 * total_mass_, bits);
  std::size_t reached = 0;
  std::vector<Interval> values;
  values.reserve(candidates.size());
  for (const Candidate& candidate : candidates) {
    for (; reached < candidate.position; ++reached) {
      mass += Interval(groups_[reached].mass, bits);
    }
    const Interval phase = candidate.phase.enclose(bits);
    values.push_back(average ? scale * mass / phase : -scale / (mass * phase));
  }
  return values;
}

std::vector<Radical> PhaseTable::exact(const std::vector<Candidate>& candidates) const {
  Rational below;
  std::size_t reached = 0;
  std::vector<Radical> values;
  values.reserve(candidates.size());
  for (const Candidate& candidate : candidates) {
    below += mass_between(std::exchange(reached, candidate.position), candidate.position);
    values.push_back(Radical(objective_ == Objective::average
                                 ? scale_ * (total_mass_ + below)
                                 : scale_ / (2 * total_mass_ - below)) /
                     candidate.phase);
  }
  return values;
}

PhaseTable::Best PhaseTable::best(std::vector<Candidate> candidates) const {
  // An exact value can be as long as the whole input, so only a few should be needed.
  for (Bits bits = 64; candidates.size() > 4 && bits <= 1024; bits *= 4) {
    const std::vector<Interval> values = enclosed(candidates, bits);
    const Interval* least = values.data();
    for (const Interval& value : values) {
      least = less(value, *least) == Truth::yes ? &value : least;
    }
    std::vector<Candidate> kept;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (less(*least, values[i]) != Truth::yes) {
        kept.push_back(std::move(candidates[i]));
      }
    }
    candidates = std::move(kept);
  }
  const std::vector<Radical> values = exact(candidates);
  const auto least = std::ranges::min_element(values);
  return {candidates[static_cast<std::size_t>(least - values.begin())].phase, *least};
}

}  // namespace consched
