#pragma once

#include <memory>
#include <numeric>
#include <utility>

#include "consched/number/real.hpp"

namespace consched {

/// The most processors, and the most problems.
constexpr long largest_platform = 1024;

/// Each contract runs on one processor for one problem. The profit is that of the least served
/// problem.
struct Platform {
  long processors = 1;
  long problems = 1;

  /// The best schedules split into this many teams, which run the same contracts side by side.
  long teams() const { return std::gcd(processors, problems); }
  Platform team() const { return {processors / teams(), problems / teams()}; }
  bool is_single() const { return processors == 1 && problems == 1; }

  /// In round robin, the processor and the problem of a team's contract with this index.
  std::pair<long, long> turn(long team_number, long index) const {
    const auto among = [&](long count) {
      return team_number * count + (index % count + count) % count;
    };
    return {among(team().processors), among(team().problems)};
  }

  friend bool operator==(const Platform& a, const Platform& b) = default;
};

/// Finish times that grow by a base b, taken in turn by the m processors and the n problems of each
/// team. A contract runs from its processor's last finish. Copies are cheap.
class Growth {
 public:
  /// Doubling on one processor.
  Growth();
  /// The base with the least robustness, ((m + n)/n)^(1/m).
  explicit Growth(Platform platform);
  /// Throws InputError unless the base is from 1.0001 to 1e6, and its m-th power is rational.
  Growth(Platform platform, const Radical& base);

  const Platform& platform() const { return parts_->platform; }
  const Radical& base() const { return parts_->base; }
  /// r = b^n/(1 − b^−m). The profit at any time is the next finish over r.
  const Radical& robustness() const { return parts_->robustness; }
  /// A contract's length over its finish time: 1 − b^−m.
  const Rational& length_share() const { return parts_->length_share; }
  /// Whether b is 2, so that its powers cost nothing.
  bool doubles() const { return parts_->doubles; }

  /// value·b^exponent.
  Radical times(const Radical& value, long exponent) const;
  Interval times(const Interval& value, long exponent) const;
  /// ⌊log_b value⌋ of a positive value, exactly.
  long period(const Radical& value) const;
  /// A positive value scaled by a power of b into [1, b).
  Radical phase_of(const Radical& value) const { return times(value, -period(value)); }

  friend bool operator==(const Growth& a, const Growth& b) {
    return a.platform() == b.platform() && a.base() == b.base();
  }

 private:
  struct Parts {
    Platform platform;
    Radical base;
    Radical robustness;
    Rational length_share;
    bool doubles;
    /// The base again, keeping its enclosures, and its logarithm.
    Real enclosed_base;
    Interval log_base;
  };

  std::shared_ptr<const Parts> parts_;
};

}  // namespace consched
