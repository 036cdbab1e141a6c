#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "consched/evaluate/tails.hpp"

namespace consched {

/// The worst case is a linear program over ways of moving the advice, solved by generating columns.
///
/// The ratio is at most c if, at some multiplier λ for a unit of EMD,
///   λ·η + E[sup over y of y − c·ℓ(y) − λ·|y − z|] ≤ 0.
/// The supremum lies at z or just before a finish, and between two finishes one threshold divides
/// the times that move earlier from the rest. The best mixture of two such replies, one within the
/// radius and one beyond it, gives the next c and λ.
///
/// The advice's sums are Numbers: Rational or Interval for a certain result, or double to steer.
template <typename Number>
class AttackProgram {
 public:
  using Scalar = std::conditional_t<std::is_same_v<Number, double>, double, Rational>;

  struct Problem {
    std::vector<Scalar> finishes;
    /// The profit before each finish, and after the last.
    std::vector<Scalar> profits;
    /// The profit that a unit of EMD adds when it carries a vanishing mass ever further away.
    Scalar far_profit{};
    /// Contracts follow the list; and they may lure times at a multiplier below 1.
    bool endless = false;
    bool lures_later = false;
    /// Attacks stay within the least radius, and bounds cover the most.
    Scalar least_radius{};
    Scalar most_radius{};
    /// Past the list, no finish is more than this times the one before it.
    Scalar most_growth{3};
  };

  /// Bounds on the supremum, and the multiplier and the early cost of the best attack.
  struct Solution {
    Scalar lower;
    std::optional<Scalar> upper;
    Scalar multiplier;
    Scalar early_cost;
  };

  using TailFrom = std::function<Tail<Number>(const Scalar& time)>;

  AttackProgram(Problem problem, Number mean, TailFrom tails)
      : problem_(std::move(problem)), tails_(std::move(tails)) {
    from_.push_back({mean * Scalar() + Scalar(1), std::move(mean)});
    for (const Scalar& finish : problem_.finishes) {
      from_.push_back(tails_(finish));
    }
    unlisted_ = problem_.endless ? upper_of(from_.back().moment) : Scalar();
    from_.emplace_back();
  }

  /// Stops at a relative width of 2^-accuracy; with exact numbers, at the supremum.
  Solution solve(Bits accuracy) const {
    const Attack far{1, 0, 1, problem_.far_profit};
    Outcome<Number> unmoved{{}, {}, from_.front().moment};
    for (std::size_t j = 1; j < problem_.profits.size(); ++j) {
      unmoved.profit += (from_[j].survival - from_[j + 1].survival) * problem_.profits[j];
    }
    Attack cheap = attained(unmoved);
    std::optional<Attack> dear;
    // No distribution within the radius has a smaller mean.
    const Scalar least_time = lower_of(from_.front().moment) - problem_.most_radius;
    using std::ldexp;
    const Scalar enough = exact ? Scalar() : ldexp(least_time, -static_cast<int>(accuracy));
    std::optional<Scalar> upper;
    for (long round = 0;; ++round) {
      Solution best = mixed(cheap, Attack{1});
      for (const Solution& other :
           {mixed(cheap, far), dear ? mixed(cheap, towards(cheap, *dear)) : best}) {
        best = std::tie(other.lower, other.multiplier) > std::tie(best.lower, best.multiplier)
                   ? other
                   : best;
      }
      const Scalar& c = best.lower;
      const Scalar& multiplier = best.multiplier;
      const Outcome<Number> reply = best_reply(c, multiplier);
      // Past the list, a delay gains at most (most_growth − 1)·cz more than staying does.
      const Scalar excess =
          multiplier * problem_.most_radius +
          (multiplier < 1 ? (problem_.most_growth - 1) * c * unlisted_ : Scalar()) +
          upper_of(reply.time - reply.profit * c - reply.cost * multiplier);
      // E[z] − c·E[ℓ] ≤ excess, for every distribution within the radius.
      if (excess < least_time && (multiplier >= 1 || !problem_.lures_later)) {
        const Scalar bound = c / (1 - std::max(excess, Scalar()) / least_time);
        upper = std::min(upper.value_or(bound), bound);
      }
      const Attack next = attained(reply);
      const Scalar progress =
          next.time - c * next.profit + multiplier * (problem_.least_radius - next.cost);
      if (progress <= enough || (!exact && round > 4 * accuracy)) {
        best.upper = upper;
        return best;
      }
      (next.cost < problem_.least_radius ? cheap : dear.emplace()) = next;
    }
  }

 private:
  /// What a way of moving the advice costs in EMD, in all and for its moves to earlier times, and
  /// the mean time and profit that it leaves.
  template <typename Value>
  struct Outcome {
    Value cost{};
    Value early_cost{};
    Value time{};
    Value profit{};
  };
  using Attack = Outcome<Scalar>;

  static constexpr bool exact = std::is_same_v<Number, Rational>;

  static Scalar lower_of(const Scalar& value) { return value; }
  static Scalar upper_of(const Scalar& value) { return value; }
  static Rational lower_of(const Interval& value) { return value.lower(); }
  /// Far in a light tail, the endpoint itself would be a fraction of a million bits.
  Rational upper_of(const Interval& value) const {
    const Interval& mean = from_.front().moment;
    const long negligible = mean.magnitude() - 2 * mean.bits();
    return value.magnitude() < negligible && !value.upper_end().contains(0) ? ldexp(1, negligible)
                                                                            : value.upper();
  }

  /// Rounded to the side on which the true attack is at least as bad.
  Attack attained(const Outcome<Number>& outcome) const {
    return {upper_of(outcome.cost), upper_of(outcome.early_cost), lower_of(outcome.time),
            upper_of(outcome.profit) + unlisted_};
  }

  static Attack towards(const Attack& from, const Attack& to) {
    return {to.cost - from.cost, to.early_cost - from.early_cost, to.time - from.time,
            to.profit - from.profit};
  }

  /// Goes from an attack along a direction until the radius is used up.
  Solution mixed(const Attack& from, const Attack& direction) const {
    const Scalar share = (problem_.least_radius - from.cost) / direction.cost;
    const Scalar c =
        (from.time + share * direction.time) / (from.profit + share * direction.profit);
    return {c, std::nullopt, (direction.time - c * direction.profit) / direction.cost,
            from.early_cost + share * direction.early_cost};
  }

  /// Stretch j runs from finish j − 1 to finish j, and has the profit problem_.profits[j].
  Outcome<Number> best_reply(const Scalar& c, const Scalar& multiplier) const {
    const std::size_t count = problem_.finishes.size();
    const auto lure = [&](std::size_t k, int side) {
      return problem_.finishes[k] * (1 + side * multiplier) - c * problem_.profits[k];
    };
    // Only below a multiplier of 1 is a delay worth its cost.
    std::vector<std::size_t> later(count + 1, count);
    for (std::size_t j = count; multiplier < 1 && j-- > 0;) {
      later[j] = later[j + 1] == count || lure(j, -1) >= lure(later[j + 1], -1) ? j : later[j + 1];
    }
    Outcome<Number> total;
    const auto move_before = [&](std::size_t k, const Tail<Number>& from, const Tail<Number>& to) {
      const Number survival = from.survival - to.survival;
      total.time += survival * problem_.finishes[k];
      total.profit += survival * problem_.profits[k];
      return from.moment - to.moment - survival * problem_.finishes[k];
    };
    std::size_t earlier = 0;
    for (std::size_t j = 0; j <= count; ++j) {
      const bool stays = later[j] == count;
      Tail<Number> rest = from_[j];
      if (j > 0) {
        earlier = lure(j - 1, 1) >= lure(earlier, 1) ? j - 1 : earlier;
        // A time z moves earlier if slope·z is below this.
        const Scalar height =
            lure(earlier, 1) + (stays ? c * problem_.profits[j] : -lure(later[j], -1));
        const Scalar slope = stays ? 1 + multiplier : 2 * multiplier;
        if (height > slope * problem_.finishes[j - 1]) {
          rest = j < count && height >= slope * problem_.finishes[j] ? from_[j + 1]
                                                                     : tails_(height / slope);
          total.early_cost += move_before(earlier, from_[j], rest);
        }
      }
      if (stays) {
        total.time += rest.moment - from_[j + 1].moment;
        total.profit += (rest.survival - from_[j + 1].survival) * problem_.profits[j];
      } else {
        total.cost += -move_before(later[j], rest, from_[j + 1]);
      }
    }
    total.cost += total.early_cost;
    return total;
  }

  Problem problem_;
  TailFrom tails_;
  /// What lies from the start of each stretch on, and at the end nothing.
  std::vector<Tail<Number>> from_;
  /// At least E[z] over the times past the list of an endless schedule, and so their profit.
  Scalar unlisted_{};
};

}  // namespace consched
