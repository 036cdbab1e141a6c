#pragma once

#include <memory>
#include <optional>

#include "consched/advice/advice.hpp"

namespace consched {

/// P(z ≥ t) and E[z; z ≥ t].
template <typename Number>
struct Beyond {
  Number chance;
  Number moment;
};

/// What the searches and the adversary ask of any advice, each in logarithmic time.
class Timeline {
 public:
  explicit Timeline(Advice advice);
  const Advice& advice() const { return advice_; }

  /// P(z > time), aiming at an absolute width of 2^-accuracy.
  Interval chance_after(const Rational& time, long accuracy) const;
  /// P(z ≥ time) for discrete advice, to 64 bits.
  Interval chance_from(const Rational& time) const;
  /// E[max(z − time, 0)]; exact where it is known to be rational.
  Real excess(const Rational& time) const;
  Beyond<Interval> beyond(const Rational& time, Bits bits) const;

  /// Whether the advice is discrete, with sums that are worth forming exactly.
  bool is_exact() const;
  Beyond<Rational> exactly_beyond(const Rational& time) const;

  /// The nearest times of the discrete part on either side.
  std::optional<Rational> first_after(const Rational& time) const;
  std::optional<Rational> last_before(const Rational& time) const;

 private:
  struct Memory;
  Beyond<Interval> from_rank(std::size_t rank, Bits bits) const;

  Advice advice_;
  std::shared_ptr<Memory> memory_;
};

}  // namespace consched
