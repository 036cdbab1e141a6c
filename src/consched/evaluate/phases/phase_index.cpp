#include "consched/evaluate/phases/phase_index.hpp"

#include <algorithm>
#include <utility>

#include "consched/evaluate/phases/phase_range.hpp"

namespace consched {
namespace {

/// Those of the lower end of a positive interval.
LeadingBits lower_bits(const Interval& value) {
  const long own = mpfr_get_exp(&value.raw()->left) - 1;
  return {own, mpfr_get_ui(&ldexp(value, LeadingBits::key_bits - own).raw()->left, MPFR_RNDD)};
}

LeadingBits raised_by(LeadingBits bits, std::uint64_t units) {
  const std::uint64_t key = bits.key + units;
  return key < 2 * first_key ? LeadingBits{bits.octave, key}
                             : LeadingBits{bits.octave + 1, key / 2};
}

}  // namespace

template <typename Exact>
std::size_t PhaseIndex::rank_near(const Period& period, LeadingBits least, LeadingBits most,
                                  Exact exact) const {
  const SortedRows& rows = points_.rows();
  const std::size_t rank = std::max(rows.rank(cut_product(least, period.scale)), period.first);
  const bool close = rank < period.last &&
                     rows.bits(rank) <= raised_by(cut_product(most, period.scale), key_error());
  return std::clamp(close ? exact() : rank, period.first, period.last);
}

PhaseIndex::PhaseIndex(Points points, Growth growth)
    : points_(std::move(points)), growth_(std::move(growth)) {
  const auto power = [&](long exponent) {
    return growth_.doubles() ? LeadingBits{exponent, first_key}
                             : lower_bits(growth_.times(Interval(1, 96), exponent));
  };
  for (std::size_t first = 0; first < points_.size(); first = periods_.back().last) {
    const long exponent = growth_.period(points_.time(first));
    const Period rest{exponent + 1, first, points_.size(), power(exponent + 1), {}};
    periods_.push_back({exponent, first, rank(rest, first_key), power(exponent), power(-exponent)});
  }
}

Radical PhaseIndex::phase(const Period& period, std::size_t rank) const {
  return growth_.times(points_.time(rank), -period.exponent);
}

LeadingBits PhaseIndex::rough_phase(const Period& period, std::size_t rank) const {
  return cut_product(points_.rows().bits(rank), period.inverse);
}

std::size_t PhaseIndex::rank(const Period& period, std::uint64_t key) const {
  if (key_error() == 0) {
    return points_.rows().rank(LeadingBits{period.exponent, key});
  }
  return rank_near(period, {0, key}, {0, key}, [&] {
    return points_.rank(growth_.times(fraction(key, first_key), period.exponent));
  });
}

PhaseIndex::Cut PhaseIndex::cut_at(const Radical& phase, bool after) const {
  const Interval near = phase.enclose(96);
  const LeadingBits least = lower_bits(near);
  const LeadingBits most = lower_bits(near.upper_end());
  Cut cut;
  for (const Period& period : periods_) {
    cut.push_back(rank_near(period, least, most, [&] {
      const Radical time = growth_.times(phase, period.exponent);
      return after && time.rational() ? points_.rank_after(time.coefficient()) : points_.rank(time);
    }));
  }
  return cut;
}

PhaseIndex::Cut PhaseIndex::before(const Radical& phase) const { return cut_at(phase, false); }

PhaseIndex::Cut PhaseIndex::after(const Radical& phase) const { return cut_at(phase, true); }

Real PhaseIndex::exact_from(Quantity quantity, const Cut& cut) const {
  std::vector<Real> parts;
  for (std::size_t i = 0; i < periods_.size(); ++i) {
    if (const Period& period = periods_[i]; cut[i] < period.last) {
      parts.emplace_back(growth_.times(points_.exact_between(quantity, cut[i], period.last),
                                       quantity == Quantity::weight ? period.exponent : 0));
    }
  }
  return sum(parts);
}

// A period's part is a difference of two tails. Neither exceeds the mean once it is scaled, since
// b^exponent·P(z ≥ b^exponent) ≤ E[z], so the difference loses nothing that matters.
Interval PhaseIndex::enclosed_from(Quantity quantity, const Cut& cut, Bits bits) const {
  const auto from = [&](std::size_t rank) {
    return points_.enclosed_from(quantity, rank, bits + 8);
  };
  const long unseen = points_.enclosed_from(Quantity::moment, 0, bits + 8).magnitude() - bits - 8 -
                      std::max(span_octave(growth_), 0L);
  const Interval base = growth_.base().enclose(bits + 32);
  Interval scale(bits);
  Interval total(bits);
  for (std::size_t i = periods_.size(); i-- > 0;) {
    const Period& period = periods_[i];
    const bool follows = i + 1 < periods_.size() && periods_[i + 1].exponent == period.exponent + 1;
    scale = follows ? scale / base : growth_.times(Interval(1, bits + 32), period.exponent);
    if (period.scale.octave < unseen) {
      // No time that is left reaches the end of this period.
      return total + hull(Interval(), scale * base);
    }
    if (cut[i] < period.last) {
      const Interval part = from(cut[i]) - from(period.last);
      total += quantity == Quantity::weight ? part * scale : part;
    }
  }
  return total;
}

std::optional<Radical> PhaseIndex::next(const Cut& cut) const {
  std::vector<std::pair<LeadingBits, std::size_t>> firsts;
  for (std::size_t i = 0; i < periods_.size(); ++i) {
    if (cut[i] < periods_[i].last) {
      firsts.emplace_back(rough_phase(periods_[i], cut[i]), i);
    }
  }
  std::ranges::sort(firsts);
  std::optional<Radical> least;
  for (const auto& [bits, i] : firsts) {
    if (bits > raised_by(firsts.front().first, key_error())) {
      break;
    }
    if (Radical own = phase(periods_[i], cut[i]); !least || own < *least) {
      least = std::move(own);
    }
  }
  return least;
}

std::optional<Radical> PhaseIndex::middle(const Cut& from, const Cut& to) const {
  std::vector<std::pair<LeadingBits, std::size_t>> medians;
  std::size_t total = 0;
  for (std::size_t i = 0; i < periods_.size(); ++i) {
    if (from[i] < to[i]) {
      medians.emplace_back(rough_phase(periods_[i], (from[i] + to[i]) / 2), i);
      total += to[i] - from[i];
    }
  }
  std::ranges::sort(medians);
  std::size_t passed = 0;
  for (const auto& [bits, i] : medians) {
    passed += to[i] - from[i];
    if (2 * passed >= total) {
      return phase(periods_[i], (from[i] + to[i]) / 2);
    }
  }
  return std::nullopt;
}

}  // namespace consched
