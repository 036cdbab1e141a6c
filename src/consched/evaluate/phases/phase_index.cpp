#include "consched/evaluate/phases/phase_index.hpp"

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

template <typename Exact>
PhaseIndex::Cut PhaseIndex::cut_near(const Radical& phase, Exact exact) const {
  const Interval key = ldexp(phase.enclose(64), LeadingBits::key_bits);
  const std::uint64_t least = mpfr_get_ui(&key.raw()->left, MPFR_RNDD);
  const std::uint64_t most = mpfr_get_ui(&key.raw()->right, MPFR_RNDD);
  const SortedRows& rows = points_.rows();
  Cut cut;
  for (const Octave& octave : octaves_) {
    const std::size_t rank = rows.rank(LeadingBits{octave.exponent, least});
    const bool close = rank < octave.last && rows.bits(rank).key <= most;
    cut.push_back(close ? exact(octave.exponent) : rank);
  }
  return cut;
}

PhaseIndex::Cut PhaseIndex::before(const Radical& phase) const {
  return cut_near(phase, [&](long exponent) { return points_.rank(ldexp(phase, exponent)); });
}

PhaseIndex::Cut PhaseIndex::after(const Rational& phase) const {
  return cut_near(phase, [&](long exponent) { return points_.rank_after(ldexp(phase, exponent)); });
}

Rational PhaseIndex::exact_from(Quantity quantity, const Cut& cut) const {
  std::vector<Rational> parts;
  for (std::size_t i = 0; i < octaves_.size(); ++i) {
    if (const Octave& octave = octaves_[i]; cut[i] < octave.last) {
      parts.push_back(ldexp(points_.exact_between(quantity, cut[i], octave.last),
                            quantity == Quantity::weight ? octave.exponent : 0));
    }
  }
  return sum(std::move(parts));
}

// An octave's part is a difference of two tails. Neither exceeds the mean once it is scaled, since
// 2^exponent·P(z ≥ 2^exponent) ≤ E[z], so the difference loses nothing that matters.
Interval PhaseIndex::enclosed_from(Quantity quantity, const Cut& cut, Bits bits) const {
  const auto from = [&](std::size_t rank) {
    return points_.enclosed_from(quantity, rank, bits + 8);
  };
  const long unseen = points_.enclosed_from(Quantity::moment, 0, bits + 8).magnitude() - bits - 8;
  Interval total(bits);
  for (std::size_t i = octaves_.size(); i-- > 0;) {
    const Octave& octave = octaves_[i];
    if (octave.exponent < unseen) {
      // No time that is left reaches twice this octave.
      return total + hull(Interval(), ldexp(Interval(2, 8), octave.exponent));
    }
    if (cut[i] < octave.last) {
      total += ldexp(from(cut[i]) - from(octave.last),
                     quantity == Quantity::weight ? octave.exponent : 0);
    }
  }
  return total;
}

std::optional<Rational> PhaseIndex::next(const Cut& cut) const {
  std::optional<Rational> least;
  for (std::size_t i = 0; i < octaves_.size(); ++i) {
    if (cut[i] < octaves_[i].last) {
      Rational phase = phase_of(points_.time(cut[i]));
      if (!least || phase < *least) {
        least = std::move(phase);
      }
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
