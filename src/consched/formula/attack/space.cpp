#include "consched/formula/attack/space.hpp"

#include <algorithm>
#include <cmath>

namespace consched::formula {
namespace {

/// Reaches a little past both ends, so that a search can land on them exactly.
double stretched(double coordinate) { return std::clamp(coordinate * 1.02 - 0.01, 0.0, 1.0); }

Rational share_at(double coordinate) {
  return ldexp(Rational(std::llround(std::ldexp(coordinate, 32))), -32);
}

Rational two_to(double exponent) {
  const double whole = std::floor(exponent);
  return ldexp(share_at(std::exp2(exponent - whole)), std::lround(whole));
}

double octaves_between(const Rational& low, const Rational& high) {
  const Rational ratio = high / low;
  return static_cast<double>(octave(ratio)) + std::log2(phase_of(ratio).approximate());
}

Rational logarithmic_at(const Rational& low, const Rational& high, double coordinate) {
  return coordinate >= 1 ? high
                         : std::min(low * two_to(coordinate * octaves_between(low, high)), high);
}

/// On a logarithmic scale of the distance from the point of the range that is nearest to 0.
Rational near_zero_at(const Rational& low, const Rational& high, double coordinate) {
  Rational pivot = std::clamp(Rational(), low, high);
  const bool both_ways = low < pivot && pivot < high;
  const double size = both_ways ? std::abs(2 * coordinate - 1) : coordinate;
  const Rational span = ((both_ways ? coordinate < 0.5 : low < pivot) ? low : high) - pivot;
  if (size <= 0 || span.sign() == 0) {
    return pivot;
  }
  const double octaves = 30 + static_cast<double>(std::max(octave(abs(span)), 0L));
  return pivot + span * two_to(octaves * (size - 1));
}

}  // namespace

Space::Space(const Variables& variables, std::size_t index, std::size_t count, Random& random)
    : variables_(&variables),
      even_(index % 2 == 0),
      octave_(index == 0 ? 0 : random.unit().approximate()),
      axes_(variables.size()) {
  // A range may depend on earlier variables, so its size is learnt from samples.
  constexpr int samples = 8;
  std::size_t turn = index / 2;
  Rational combinations = 1;
  for (int sample = 0; sample < samples; ++sample) {
    Assignment at;
    attempt([&] {
      for (Axis& axis : axes_) {
        const auto range = variables.range_after(at);
        if (range->kind == Range::Kind::atoms) {
          axis.width = std::max(axis.width, 2 * static_cast<std::size_t>(range->count.to_long()));
        } else if (sample == 0 && range->is_finite() && 2 * combinations * range->count <= count) {
          const auto values = static_cast<std::size_t>(range->count.to_long());
          axis = {(static_cast<double>(turn % values) + 0.5) / static_cast<double>(values), 0};
          turn /= values;
          combinations *= values;
        }
        const double drawn = sample == 0 ? 1 : random.unit().approximate();
        at.push_back(value_at(*range, std::vector(2, axis.fixed.value_or(drawn))));
      }
    });
  }
  spread_ = even_ && turn % 4 != 3;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (variables.kind(i) == Range::Kind::atoms) {
      // A search in many dimensions is slow, so some take only a few of many atoms.
      const auto most = std::max(static_cast<long>(axes_[i].width / 2), 1L);
      const long few =
          turn % 4 == 1 || most <= 4 ? std::min(most, 4L) : random.between(2, most - 1);
      axes_[i].width = 2 * static_cast<std::size_t>(turn % 2 == 1 ? few : most);
    }
    dimensions_ += axes_[i].width;
  }
}

Rational Space::number_at(const Range& range, double coordinate) const {
  const auto& [low, high] = std::tie(range.low, range.high);
  const bool wide = low.sign() > 0 && high > 8 * low;
  if (even_ == wide) {
    return wide ? logarithmic_at(low, high, coordinate) : near_zero_at(low, high, coordinate);
  }
  return low + (high - low) * share_at(coordinate);
}

Points Space::atoms_at(const Range& range, std::span<const double> point) const {
  Rational low = range.low;
  Rational high = range.high;
  if (even_ && high > 2 * low) {
    low = logarithmic_at(low, high / 2, octave_);
    high = 2 * low;
  }
  std::vector<Atom> atoms;
  const std::size_t count =
      std::min(point.size() / 2, static_cast<std::size_t>(range.count.to_long()));
  for (std::size_t i = 0; i < count; ++i) {
    const double place =
        spread_
            ? std::fmod((static_cast<double>(i) + 1.25 * point[2 * i]) / static_cast<double>(count),
                        1)
            : stretched(point[2 * i]);
    // Over a wide range, a weight must be able to make up for the size of its time.
    const double weight =
        even_ ? 1 + 99999 * point[2 * i + 1]
              : 1000 * std::exp2(point[2 * i + 1] * std::min(octaves_between(low, high) + 4, 40.0));
    atoms.push_back({logarithmic_at(low, high, place), std::llround(weight)});
  }
  return Points(std::move(atoms));
}

Binding Space::value_at(const Range& range, std::span<const double> point) const {
  if (range.kind == Range::Kind::atoms) {
    return {Advice(atoms_at(range, point))};
  }
  if (range.kind == Range::Kind::reals) {
    return {Real(number_at(range, stretched(point[0])))};
  }
  const Rational position = even_ && range.count > 1000
                                ? logarithmic_at(1, range.count + 1, stretched(point[0])) - 1
                                : range.count * share_at(stretched(point[0]));
  return range.item(std::min(floor(position), range.count - 1));
}

Assignment Space::at(std::span<const double> point) const {
  Assignment values;
  for (const Axis& axis : axes_) {
    const auto range = variables_->range_after(values);
    const double held = axis.fixed.value_or(0);
    values.push_back(value_at(*range, axis.fixed ? std::span(&held, 1) : point.first(axis.width)));
    point = point.subspan(axis.width);
  }
  return values;
}

}  // namespace consched::formula
