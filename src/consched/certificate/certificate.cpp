#include "consched/certificate/certificate.hpp"

#include <fmt/format.h>

#include <utility>

#include "consched/certificate/evidence.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// The width of the rational bounds on an irrational phase.
constexpr Bits certified_phase_bits = 256;

template <typename Value>
Value known_exactly(std::optional<Value> value) {
  if (!value) {
    throw Error("cannot write a certificate: one of its figures is not known exactly");
  }
  return *std::move(value);
}

std::string atoms_section(const Points& points) {
  std::string text = fmt::format("atoms {}\n", points.atoms().size());
  for (const Atom& atom : points.atoms()) {
    text += atom.time.str() + " " + atom.weight.str() + "\n";
  }
  return text;
}

std::string lengths_section(const Schedule& schedule) {
  std::string text = fmt::format("{}\n", schedule.lengths().size());
  for (const Rational& length : schedule.lengths()) {
    text += length.str() + "\n";
  }
  return text;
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
std::string worst_case_section(Schedule& schedule, const Points& points,
                               const CertifiedClaims& claims) {
  const Rational radius = known_exactly(claims.radius.rational());
  // Within a radius of 0 the worst case is the consistency, which is claimed anyway.
  if (radius.sign() == 0) {
    return "";
  }
  if (const auto& geometric = schedule.geometric(); geometric && !geometric->phase().rational()) {
    return enclosed_worst_case(geometric->phase(), points, radius);
  }
  const auto value = claims.worst_case
                         ? std::optional(known_exactly(claims.worst_case->ratio.rational()))
                         : std::nullopt;
  return fmt::format("worst-case {} {}\n", radius.str(), value ? value->str() : "unbounded") +
         evidence_section(evidence_against(schedule, points, radius, value));
}

std::string schedule_section(const Schedule& schedule, bool member) {
  if (const auto& geometric = schedule.geometric()) {
    const auto phase = geometric->phase().rational();
    return phase && !member ? fmt::format("schedule phase {}\n", phase->str())
                            : fmt::format("schedule lambda {}\n",
                                          known_exactly(geometric->lambda().rational()).str());
  }
  const auto& limit = schedule.limit();
  return (limit ? "schedule continued " + limit->str() + " " : "schedule contracts ") +
         lengths_section(schedule);
}

std::string values_section(const CertifiedClaims& claims) {
  std::string figure = "unbounded";
  if (claims.consistency) {
    const Radical value = known_exactly(claims.consistency->radical());
    figure = value.coefficient().str() +
             (value.rational() ? "" : " * 2 ^ " + value.roots().front().second.str());
  }
  const auto objective = name_of(claims.objective);
  return fmt::format("consistency {} {}\nrobustness {}\n", objective, figure,
                     claims.schedule.robustness().str()) +
         (claims.optimal ? fmt::format("optimal {}\n", objective) : "") +
         (claims.portfolio ? fmt::format("best-member {}\n", *claims.portfolio) : "") +
         (claims.first ? fmt::format("class {} {}\n", claims.first->str(),
                                     known_exactly(claims.schedule.limit()).str())
                       : "");
}

std::string enveloped(const std::string& body) {
  return "consched-certificate 2\n" + body + "end\n";
}

}  // namespace

Advice certifiable(const Advice& advice, std::string_view what) {
  return require_discrete(advice, what).with_exact(true);
}

std::string certificate_text(const Points& points, const CertifiedClaims& claims) {
  Schedule schedule = claims.schedule.listed_past(points.latest());
  const std::string worst_case = worst_case_section(schedule, points, claims);
  return enveloped(schedule_section(schedule, claims.portfolio.has_value()) +
                   values_section(claims) + worst_case + atoms_section(points));
}

std::string certificate_text(const Points& from, const Points& to, const Real& distance) {
  return enveloped("distance " + known_exactly(distance.rational()).str() + "\n" +
                   atoms_section(from) + atoms_section(to));
}

std::string plain_times(const Points& points) {
  std::string text;
  for (const Atom& atom : points.atoms()) {
    text += to_exact_text(atom.time) + (atom.weight == 1 ? "" : " " + to_exact_text(atom.weight));
    text += '\n';
  }
  return text;
}

}  // namespace consched
