#pragma once

#include <memory>
#include <optional>

#include "consched/advice/advice.hpp"

namespace consched {

/// P(z ≥ t) and E[z; z ≥ t].
template <typename Number>
struct Tail {
  Number survival;
  Number moment;
};

/// The tail sums of any advice, for the searches and the adversary, each in logarithmic time.
class Tails {
 public:
  explicit Tails(Advice advice);
  const Advice& advice() const { return advice_; }

  /// P(z > time), aiming at an absolute width of 2^-accuracy.
  Interval survival_after(const Rational& time, long accuracy) const;
  /// P(z ≥ time) for discrete advice, to 64 bits.
  Interval survival_from(const Rational& time) const;
  /// E[max(z − time, 0)]; exact where it is known to be rational.
  Real excess(const Rational& time) const;
  Tail<Interval> beyond(const Rational& time, Bits bits) const;

  /// Whether the advice is discrete, with sums that are worth forming exactly.
  bool is_exact() const;
  Tail<Rational> exactly_beyond(const Rational& time) const;

  /// The nearest times of the discrete part on either side.
  std::optional<Rational> first_after(const Rational& time) const;
  std::optional<Rational> last_before(const Rational& time) const;

 private:
  struct Memory;
  Tail<Interval> from_rank(std::size_t rank, Bits bits) const;

  Advice advice_;
  std::shared_ptr<Memory> memory_;
};

}  // namespace consched
