#include "consched/plan/first/list_adversary.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "consched/plan/finite_consistency.hpp"
#include "consched/plan/first/endless_consistency.hpp"
#include "consched/plan/first/timeline.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Bits most_list_accuracy = 144;

/// What a way of moving the advice costs in EMD, in all and for its moves to earlier times, and the
/// mean time and profit that it leaves.
template <typename Number>
struct Outcome {
  Number cost{};
  Number early_cost{};
  Number time{};
  Number profit{};
};
using Attack = Outcome<Rational>;

Rational lower_of(const Rational& value) { return value; }
Rational upper_of(const Rational& value) { return value; }
Rational lower_of(const Interval& value) { return value.lower(); }
Rational upper_of(const Interval& value) { return value.upper(); }

/// Attacks stay within `least`, and bounds cover `most`.
struct RadiusBounds {
  Rational least;
  Rational most;
};

RadiusBounds radius_bounds(const Real& radius, Bits accuracy) {
  if (const auto exact = radius.rational()) {
    return {*exact, *exact};
  }
  const Interval enclosure = radius.tighten(accuracy + 8);
  return {enclosure.lower(), enclosure.upper()};
}

/// A listed schedule, and what is known of it after the list.
struct Target {
  FiniteSchedule listed;
  /// The profit that a unit of EMD adds when it carries a vanishing mass ever further away.
  Rational far_profit;
  bool endless = false;
};

/// Bounds on the supremum, and the multiplier and the early cost of the best attack.
struct Verdicts {
  Rational lower;
  Rational upper;
  Rational price;
  Rational early_cost;
};

/// The worst case is a linear program over ways of moving the advice, solved by generating columns.
///
/// The ratio is at most c if, at some price λ for a unit of EMD,
///   λ·η + E[sup over y of y − c·ℓ(y) − λ·|y − z|] ≤ 0.
/// The supremum lies at z or just before a finish, and between two finishes one threshold divides
/// the times that move earlier from the rest. The best mixture of two such replies, one within the
/// radius and one beyond it, gives the next c and λ.
template <typename Number>
class ListAdversary {
 public:
  using Tails = std::function<Beyond<Number>(const Rational& time)>;

  ListAdversary(Target target, Number mean, Tails tails, RadiusBounds radius)
      : target_(std::move(target)), tails_(std::move(tails)), radius_(std::move(radius)) {
    from_.push_back({mean * Rational() + Rational(1), std::move(mean)});
    profits_.emplace_back();
    for (const Rational& finish : finishes()) {
      from_.push_back(tails_(finish));
      profits_.push_back(target_.listed.profit(finish));
    }
    from_.emplace_back();
    unlisted_ = target_.endless ? upper_of(from_[finishes().size()].moment) : Rational();
  }

  /// Stops at a relative width of 2^-accuracy; with exact numbers, at the supremum.
  Verdicts solve(Bits accuracy) const {
    const Attack far{1, 0, 1, target_.far_profit};
    Outcome<Number> unmoved{{}, {}, from_.front().moment};
    for (std::size_t j = 1; j < profits_.size(); ++j) {
      unmoved.profit += (from_[j].chance - from_[j + 1].chance) * profits_[j];
    }
    Attack cheap = attained(unmoved);
    std::optional<Attack> dear;
    // No distribution within the radius has a smaller mean.
    const Rational least_time = lower_of(from_.front().moment) - radius_.most;
    std::optional<Rational> upper;
    for (long round = 0;; ++round) {
      Verdicts best = mixed(cheap, {1});
      for (const Verdicts& other :
           {mixed(cheap, far), dear ? mixed(cheap, towards(cheap, *dear)) : best}) {
        best = std::tie(other.lower, other.price) > std::tie(best.lower, best.price) ? other : best;
      }
      const Rational& c = best.lower;
      const Rational& price = best.price;
      const Outcome<Number> reply = best_reply(c, price);
      // Past the list, a delay gains at most 2cz more than staying does.
      const Rational excess = price * radius_.most + (price < 1 ? 2 * c * unlisted_ : Rational()) +
                              upper_of(reply.time - reply.profit * c - reply.cost * price);
      // E[z] − c·E[ℓ] ≤ excess, for every distribution within the radius.
      if (excess < least_time) {
        const Rational bound = c / (1 - std::max(excess, Rational()) / least_time);
        upper = std::min(upper.value_or(bound), bound);
      }
      const Attack next = attained(reply);
      const Rational progress = next.time - c * next.profit + price * (radius_.least - next.cost);
      if (progress <= (exact ? Rational() : ldexp(least_time, -accuracy)) ||
          (!exact && round > 4 * accuracy)) {
        if (!upper) {
          throw UndecidedError("the worst case within the tolerance could not be bounded");
        }
        best.upper = *upper;
        return best;
      }
      (next.cost < radius_.least ? cheap : dear.emplace()) = next;
    }
  }

 private:
  static constexpr bool exact = std::is_same_v<Number, Rational>;

  const std::vector<Rational>& finishes() const { return target_.listed.finishes(); }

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
  Verdicts mixed(const Attack& from, const Attack& direction) const {
    const Rational share = (radius_.least - from.cost) / direction.cost;
    const Rational c =
        (from.time + share * direction.time) / (from.profit + share * direction.profit);
    return {c, c, (direction.time - c * direction.profit) / direction.cost,
            from.early_cost + share * direction.early_cost};
  }

  /// Stretch j runs from finish j − 1 to finish j, and has the profit profits_[j].
  Outcome<Number> best_reply(const Rational& c, const Rational& price) const {
    const std::size_t count = finishes().size();
    const auto lure = [&](std::size_t k, int side) {
      return finishes()[k] * (1 + side * price) - c * profits_[k];
    };
    // Only below a price of 1 is a delay worth its cost.
    std::vector<std::size_t> later(count + 1, count);
    for (std::size_t j = count; price < 1 && j-- > 0;) {
      later[j] = later[j + 1] == count || lure(j, -1) >= lure(later[j + 1], -1) ? j : later[j + 1];
    }
    Outcome<Number> total;
    const auto move_before = [&](std::size_t k, const Beyond<Number>& from,
                                 const Beyond<Number>& to) {
      const Number chance = from.chance - to.chance;
      total.time += chance * finishes()[k];
      total.profit += chance * profits_[k];
      return from.moment - to.moment - chance * finishes()[k];
    };
    std::size_t earlier = 0;
    for (std::size_t j = 0; j <= count; ++j) {
      const bool stays = later[j] == count;
      Beyond<Number> rest = from_[j];
      if (j > 0) {
        earlier = lure(j - 1, 1) >= lure(earlier, 1) ? j - 1 : earlier;
        // A time z moves earlier if slope·z is below this.
        const Rational height = lure(earlier, 1) + (stays ? c * profits_[j] : -lure(later[j], -1));
        const Rational slope = stays ? 1 + price : 2 * price;
        if (height > slope * finishes()[j - 1]) {
          rest =
              j < count && height >= slope * finishes()[j] ? from_[j + 1] : tails_(height / slope);
          total.early_cost += move_before(earlier, from_[j], rest);
        }
      }
      if (stays) {
        total.time += rest.moment - from_[j + 1].moment;
        total.profit += (rest.chance - from_[j + 1].chance) * profits_[j];
      } else {
        total.cost += -move_before(later[j], rest, from_[j + 1]);
      }
    }
    total.cost += total.early_cost;
    return total;
  }

  Target target_;
  Tails tails_;
  RadiusBounds radius_;
  /// What lies from the start of each stretch on, and at the end nothing.
  std::vector<Beyond<Number>> from_;
  std::vector<Rational> profits_;
  /// At least E[z] over the times past the list of an endless schedule, and so their profit.
  Rational unlisted_;
};

/// An accuracy of 0 asks for the exact supremum, which needs exact advice and a rational radius.
Verdicts attack(const Target& target, const Timeline& timeline, const Real& radius, Bits accuracy) {
  const Real mean = timeline.advice().mean();
  const RadiusBounds bounds = radius_bounds(radius, accuracy);
  if (const auto exact = mean.rational(); exact && accuracy == 0) {
    const auto tails = [&](const Rational& time) { return timeline.exactly_beyond(time); };
    return ListAdversary<Rational>(target, *exact, tails, bounds).solve(0);
  }
  // A small radius is priced high, which magnifies the rounding.
  const Bits bits =
      accuracy + 24 + std::max(mean.enclose(64).magnitude() - octave(bounds.least), 0L);
  const auto tails = [&](const Rational& time) { return timeline.beyond(time, bits); };
  return ListAdversary<Interval>(target, mean.enclose(bits), tails, bounds).solve(accuracy);
}

/// The end of the advice, or a time after which about 2^-accuracy of its mean lies.
Rational horizon(const Timeline& timeline, Bits accuracy) {
  if (const auto latest = timeline.advice().latest()) {
    return *latest;
  }
  const long unit = timeline.advice().mean().enclose(64).magnitude();
  long octaves = 0;
  while (octaves < 400 &&
         timeline.beyond(ldexp(1, unit + octaves), accuracy + 24).moment.magnitude() >
             unit - accuracy) {
    octaves += 1 + octaves / 8;
  }
  return ldexp(1, unit + octaves);
}

/// Whether the ratio of finish to length stays at ζ₂, so that the schedule never doubles.
bool is_stuck(const EndlessSchedule& schedule) {
  const Rational rho = schedule.listed().finishes().back() / schedule.listed().lengths().back();
  return rho > 2 && rho * rho == schedule.limit() * (rho - 1);
}

Verdicts attack(const EndlessSchedule& schedule, const Timeline& timeline, const Real& radius,
                Bits accuracy) {
  constexpr std::size_t most_listed = 6000;
  const auto one_more = [](const EndlessSchedule& s) {
    return s.listed_past(s.listed().finishes().back());
  };
  EndlessSchedule whole = schedule.listed_past(horizon(timeline, accuracy));
  const auto solved = [&] {
    return attack({one_more(whole).listed(), 1 / (is_stuck(whole) ? whole.limit() : 4), true},
                  timeline, radius, accuracy);
  };
  const auto settled = [&] { return whole.doubles_from_here() || is_stuck(whole); };
  // Later finishes lure nothing at a price of 1 or more, nor once the contracts grow evenly.
  if (Verdicts found = solved(); found.price >= 1 || settled()) {
    return found;
  }
  while (!settled()) {
    if (whole.listed().lengths().size() > most_listed) {
      throw UndecidedError("the worst case within the tolerance lies too many contracts ahead");
    }
    whole = whole.listed_past(
        ldexp(whole.listed().finishes().back(), std::ssize(whole.listed().lengths())));
  }
  return solved();
}

/// Whether the radius covers E[max(z − finish, 0)].
bool empties(const Timeline& timeline, const Rational& finish, const Real& radius) {
  const Truth covered = at_most(timeline.excess(finish), radius, {64, 512});
  if (covered == Truth::undecided) {
    throw UndecidedError(
        "the tolerance is too close to the one at which the worst case becomes unbounded");
  }
  return covered == Truth::yes;
}

template <typename Attacked>
std::optional<WorstCase> attacked_by(const Attacked& attacked, const Rational& first_finish,
                                     const Advice& advice, const Real& radius) {
  const Timeline timeline(advice);
  if (empties(timeline, first_finish, radius)) {
    return std::nullopt;
  }
  const auto enclosure = [](const Verdicts& found, Bits bits) {
    return hull(Interval(found.lower, bits), Interval(found.upper, bits));
  };
  constexpr Bits rough_accuracy = 32;
  const bool exact = timeline.is_exact() && radius.rational();
  const Verdicts rough = attack(attacked, timeline, radius, exact ? 0 : rough_accuracy);
  const Shift shift{.early_cost = rough.early_cost};
  if (exact) {
    return WorstCase{rough.lower, shift};
  }
  const Real uncapped = Real::from_recipe([=](Bits bits) {
    return enclosure(bits <= rough_accuracy ? rough : attack(attacked, timeline, radius, bits),
                     bits + 8);
  });
  return WorstCase{Real::from_recipe([uncapped](Bits bits) {
                     return uncapped.enclose(std::min(bits, most_list_accuracy));
                   }),
                   shift};
}

std::optional<WorstCase> unmoved(const std::optional<Real>& consistency) {
  return consistency ? std::optional(WorstCase{*consistency}) : std::nullopt;
}

}  // namespace

double rough_worst_within(const EndlessSchedule& schedule, const Timeline& timeline,
                          const Rational& radius, Bits accuracy) {
  constexpr double unbounded = std::numeric_limits<double>::infinity();
  try {
    return empties(timeline, schedule.listed().finishes().front(), radius)
               ? unbounded
               : attack(schedule, timeline, radius, accuracy).lower.approximate();
  } catch (const UndecidedError&) {
    return unbounded;
  }
}

std::optional<WorstCase> worst_within(const FiniteSchedule& schedule, const Advice& advice,
                                      const Real& radius) {
  require_radius(radius);
  return radius.rational() == 0
             ? unmoved(finite_consistency(schedule, advice, Objective::expected).value)
             : attacked_by(Target{schedule}, schedule.finishes().front(), advice, radius);
}

std::optional<WorstCase> worst_within(const EndlessSchedule& schedule, const Advice& advice,
                                      const Real& radius) {
  require_radius(radius);
  return radius.rational() == 0
             ? unmoved(endless_consistency(schedule, advice, Objective::expected))
             : attacked_by(schedule, schedule.listed().finishes().front(), advice, radius);
}

}  // namespace consched
