#include "consched/certificate/certificate.hpp"

#include <fmt/format.h>

#include <utility>

#include "consched/certificate/evidence.hpp"
#include "consched/certificate/schedule_lines.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// The width of the rational bounds on an irrational phase.
constexpr Bits certified_phase_bits = 256;
/// The digits of the bounds on an irrational figure.
constexpr int certified_digits = 34;

template <typename Value>
Value known_exactly(std::optional<Value> value) {
  if (!value) {
    throw Error("cannot write a certificate: one of its figures is not known exactly");
  }
  return *std::move(value);
}

/// Decimals on both sides of a figure, and apart from it, since the checker has bounds of its own.
std::pair<Rational, Rational> bounds_on(const Real& figure) {
  const Interval enclosure = figure.tighten(Bits{4} * certified_digits);
  const Rational slack = std::max(abs(enclosure.lower()), abs(enclosure.upper())) /
                         pow(Rational(10), certified_digits);
  return {-rounded_up(slack - enclosure.lower(), certified_digits),
          rounded_up(enclosure.upper() + slack, certified_digits)};
}

std::string figure_text(const Real& figure) {
  if (const auto exact = figure.rational()) {
    return exact->str();
  }
  const auto [low, high] = bounds_on(figure);
  return low.str() + " " + high.str();
}

std::string evidence_section(const Evidence& evidence) {
  std::string text = fmt::format("price {}\ndrift {}\nmoves {}\n", evidence.price.str(),
                                 evidence.drift.str(), evidence.moves.size());
  for (const Evidence::Move& move : evidence.moves) {
    text += move.time.str() + " " + move.goal.str() + " " + move.weight.str() + "\n";
  }
  return text;
}

/// The worst case times the phase never falls as the phase rises. So the moves against a lower
/// phase bound it from below, and the price at a higher phase from above.
std::string enclosed_worst_case(const Radical& phase, const Points& points,
                                const Rational& radius) {
  const auto attacked = [&](const Rational& at) {
    Schedule schedule = Geometric::finishing_at(at);
    const auto value = known_exactly(worst_within(schedule, points, radius)).ratio.rational();
    return std::pair(known_exactly(value), evidence_against(schedule, points, radius, value));
  };
  const Interval around = phase.enclose(certified_phase_bits);
  const Rational spread = around.upper() / around.lower();
  auto [low, evidence] = attacked(around.lower());
  const auto [high, from_above] = attacked(around.upper());
  evidence.price = from_above.price;
  return fmt::format("worst-case {} {} {}\nphases {} {}\n", radius.str(), (low / spread).str(),
                     (high * spread).str(), around.lower().str(), around.upper().str()) +
         evidence_section(evidence);
}

/// It may list more of the schedule.
std::string worst_case_section(Schedule& schedule, Description description, const Points& points,
                               const CertifiedClaims& claims) {
  const Rational radius = known_exactly(claims.radius.rational());
  // Within a radius of 0 the worst case is the consistency, which is claimed anyway.
  if (radius.sign() == 0) {
    return "";
  }
  const auto& geometric = schedule.geometric();
  if (geometric && description == Description::lambda) {
    return enclosed_worst_case(geometric->phase(), points, radius);
  }
  if (geometric && !(geometric->phase().rational() && geometric->growth().base().rational())) {
    const auto [low, high] = bounds_on(known_exactly(claims.worst_case).ratio);
    return fmt::format("worst-case {} {} {}\n", radius.str(), low.str(), high.str()) +
           evidence_section(evidence_between(*geometric, points, radius, low, high));
  }
  std::optional<WorstCase> worst = claims.worst_case;
  if (worst && !worst->ratio.rational()) {
    // The exact figure takes all the contracts until they grow evenly.
    worst = worst_within(schedule.settled(), points, radius);
  }
  const auto value = worst ? std::optional(known_exactly(worst->ratio.rational())) : std::nullopt;
  return fmt::format("worst-case {} {}\n", radius.str(), value ? value->str() : "unbounded") +
         evidence_section(evidence_against(schedule, points, radius, value));
}

std::string consistency_text(const std::optional<Real>& consistency, bool in_format_2) {
  if (!consistency) {
    return "unbounded";
  }
  if (!in_format_2) {
    return figure_text(*consistency);
  }
  const Radical value = known_exactly(consistency->radical());
  return value.coefficient().str() +
         (value.rational() ? "" : " * 2 ^ " + value.roots().front().second.str());
}

std::string curve_lines(const QualityCurve& curve) {
  std::string text = fmt::format("curve {}\n", curve.gain.knots().size());
  for (const auto& [budget, gain] : curve.gain.knots()) {
    text += fmt::format("{} {}\n", budget.str(), figure_text(curve.quality(gain)));
  }
  return text;
}

std::string values_section(const CertifiedClaims& claims, bool in_format_2) {
  const auto objective = name_of(claims.objective);
  const std::string overhead =
      claims.overhead.sign() > 0 ? " overhead " + claims.overhead.str() : "";
  std::string text = fmt::format("consistency {} {}{}\nrobustness {}\n", objective,
                                 consistency_text(claims.consistency, in_format_2), overhead,
                                 figure_text(claims.schedule.robustness()));
  if (const auto& quality = claims.quality) {
    text += fmt::format("quality {}{}\n", figure_text(quality->expected), overhead) +
            curve_lines(quality->curve);
  }
  if (claims.optimal) {
    text += fmt::format("optimal {}\n", objective);
  }
  if (claims.portfolio) {
    text += fmt::format("best-member {}\n", *claims.portfolio);
  }
  if (const auto& within = claims.within) {
    text += fmt::format("class {} {}\n", within->first.str(), within->robustness.str());
  }
  return text;
}

}  // namespace

Advice certifiable(const Advice& advice, std::string_view what) {
  const Points& points = require_discrete(advice, what);
  require_listable(points, what);
  return points.with_exact(true);
}

std::string certificate_text(const Points& points, const CertifiedClaims& claims) {
  const bool member = claims.portfolio.has_value();
  const Description description = description_of(claims.schedule, member);
  const bool in_format_2 = description != Description::geometric &&
                           description != Description::timetable && !claims.quality &&
                           claims.overhead.sign() == 0;
  Schedule schedule = claims.schedule.listed_past(points.latest());
  const std::string worst_case = worst_case_section(schedule, description, points, claims);
  std::string text = fmt::format("consched-certificate {}\n", in_format_2 ? 2 : 3) +
                     schedule_lines(schedule, member) + values_section(claims, in_format_2) +
                     worst_case;
  append_atoms(text, points);
  return std::move(text) + "end\n";
}

std::string certificate_text(const Points& from, const Points& to, const Real& distance) {
  std::string text = fmt::format("consched-certificate 2\ndistance {}\n",
                                 known_exactly(distance.rational()).str());
  append_atoms(text, from);
  append_atoms(text, to);
  return std::move(text) + "end\n";
}

}  // namespace consched
