#include "consched/plan/discrete/phase_index.hpp"

#include <algorithm>
#include <utility>

namespace consched {

PhaseIndex::PhaseIndex(Points points) : points_(std::move(points)) {
  const SortedRows& rows = points_.rows();
  for (std::size_t first = 0; first < rows.size(); first = octaves_.back().last) {
    const long exponent = rows.bits(first).octave;
    octaves_.push_back({exponent, first, rows.rank(LeadingBits{exponent + 1, first_key})});
  }
}

PhaseIndex::Cut PhaseIndex::before(const Radical& phase) const {
  Cut cut;
  for (const Octave& octave : octaves_) {
    cut.push_back(points_.rank(ldexp(phase, octave.exponent)));
  }
  return cut;
}

PhaseIndex::Cut PhaseIndex::after(const Rational& phase) const {
  Cut cut;
  for (const Octave& octave : octaves_) {
    cut.push_back(std::min(points_.rank_after(ldexp(phase, octave.exponent)), octave.last));
  }
  return cut;
}

// An octave's part is a difference of two tails. Neither exceeds the mean once it is scaled, since
// 2^exponent·P(z ≥ 2^exponent) ≤ E[z], so an enclosure loses nothing that matters.
template <typename Number, typename From>
Number PhaseIndex::summed(Quantity quantity, const Cut& cut, Number zero, From from) const {
  for (std::size_t i = 0; i < octaves_.size(); ++i) {
    if (const Octave& octave = octaves_[i]; cut[i] < octave.last) {
      zero += ldexp(from(cut[i]) - from(octave.last),
                    quantity == Quantity::weight ? octave.exponent : 0);
    }
  }
  return zero;
}

Rational PhaseIndex::exact_from(Quantity quantity, const Cut& cut) const {
  return summed(quantity, cut, Rational(),
                [&](std::size_t rank) { return points_.exact_from(quantity, rank); });
}

Interval PhaseIndex::enclosed_from(Quantity quantity, const Cut& cut, Bits bits) const {
  return summed(quantity, cut, Interval(bits),
                [&](std::size_t rank) { return points_.enclosed_from(quantity, rank, bits + 8); });
}

std::optional<Rational> PhaseIndex::next(const Cut& cut) const {
  std::optional<Rational> least;
  for (std::size_t i = 0; i < octaves_.size(); ++i) {
    if (cut[i] < octaves_[i].last) {
      Rational phase = phase_of(points_.time(cut[i]));
      least = least ? std::min(*least, phase) : std::move(phase);
    }
  }
  return least;
}

std::optional<Rational> PhaseIndex::middle(const Cut& from, const Cut& to) const {
  std::vector<std::pair<Rational, std::size_t>> medians;
  std::size_t total = 0;
  for (std::size_t i = 0; i < octaves_.size(); ++i) {
    if (from[i] < to[i]) {
      medians.emplace_back(phase_of(points_.time((from[i] + to[i]) / 2)), to[i] - from[i]);
      total += to[i] - from[i];
    }
  }
  std::ranges::sort(medians);
  std::size_t passed = 0;
  for (auto& [phase, count] : medians) {
    passed += count;
    if (2 * passed >= total) {
      return std::move(phase);
    }
  }
  return std::nullopt;
}

}  // namespace consched
