#include "consched/certificate/certificate.hpp"

#include <fmt/format.h>

#include <utility>

#include "consched/certificate/evidence.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/consistency.hpp"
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

std::string lengths_section(const FiniteSchedule& schedule) {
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

/// Writes the lines that depend on the kind of the schedule: the schedule, and then its claims.
class ClaimsWriter {
 public:
  ClaimsWriter(const Points& points, const CertifiedClaims& claims)
      : points_(points), claims_(claims) {
    if (claims.tolerance) {
      radius_ = known_exactly(claims.tolerance->radius.rational());
      worst_ = claims.tolerance->worst;
    }
  }

  std::string operator()(const Schedule& schedule) const {
    const auto phase = schedule.phase().rational();
    std::string text =
        (phase && !claims_.portfolio
             ? "schedule phase " + phase->str()
             : "schedule lambda " + known_exactly(schedule.lambda().rational()).str()) +
        "\n" + values(schedule.acceleration_ratio());
    if (!tolerant()) {
      return text;
    }
    return text +
           (phase ? worst_case(evidence_against(*phase, points_, radius_, known_exactly(worst())))
                  : enclosed_worst_case(schedule.phase()));
  }

  std::string operator()(const FiniteSchedule& schedule) const {
    return "schedule contracts " + lengths_section(schedule) +
           values(schedule.acceleration_ratio().ratio) +
           (tolerant() ? worst_case(evidence_against(schedule, points_, radius_, worst())) : "");
  }

  std::string operator()(const EndlessSchedule& given) const {
    EndlessSchedule schedule = given.listed_past(points_.latest());
    const std::string last =
        tolerant() ? worst_case(evidence_against(schedule, points_, radius_, worst())) : "";
    const std::string limit = schedule.limit().str();
    return "schedule continued " + limit + " " + lengths_section(schedule.listed()) +
           values(schedule.acceleration_ratio()) +
           (claims_.first ? fmt::format("class {} {}\n", claims_.first->str(), limit) : "") + last;
  }

 private:
  /// Within a radius of 0 the worst case is the consistency, which is claimed anyway.
  bool tolerant() const { return radius_.sign() > 0; }

  std::string values(const Rational& robustness) const {
    std::string figure = "unbounded";
    if (claims_.consistency) {
      const Radical value = known_exactly(claims_.consistency->radical());
      figure =
          value.coefficient().str() + (value.rational() ? "" : " * 2 ^ " + value.exponent().str());
    }
    const auto objective = name_of(claims_.objective);
    return fmt::format("consistency {} {}\nrobustness {}\n", objective, figure, robustness.str()) +
           (claims_.optimal ? fmt::format("optimal {}\n", objective) : "") +
           (claims_.portfolio ? fmt::format("best-member {}\n", *claims_.portfolio) : "");
  }

  std::optional<Rational> worst() const {
    return worst_ ? std::optional(known_exactly(worst_->ratio.rational())) : std::nullopt;
  }

  std::string worst_case(const Evidence& evidence) const {
    const auto value = worst();
    return fmt::format("worst-case {} {}\n", radius_.str(), value ? value->str() : "unbounded") +
           evidence_section(evidence);
  }

  /// The worst case times the phase never falls as the phase rises. So the moves against a lower
  /// phase bound it from below, and the price at a higher phase from above.
  std::string enclosed_worst_case(const Radical& phase) const {
    const auto attacked = [&](const Rational& at) {
      const Rational value = known_exactly(
          worst_within(Schedule::finishing_at(at), points_, radius_).ratio.rational());
      return std::pair(value, evidence_against(at, points_, radius_, value));
    };
    const Interval around = phase.enclose(certified_phase_bits);
    const Rational spread = around.upper() / around.lower();
    auto [low, evidence] = attacked(around.lower());
    const auto [high, from_above] = attacked(around.upper());
    evidence.price = from_above.price;
    return fmt::format("worst-case {} {} {}\nphases {} {}\n", radius_.str(), (low / spread).str(),
                       (high * spread).str(), around.lower().str(), around.upper().str()) +
           evidence_section(evidence);
  }

  const Points& points_;
  const CertifiedClaims& claims_;
  Rational radius_;
  std::optional<WorstCase> worst_;
};

std::string enveloped(const std::string& body) {
  return "consched-certificate 2\n" + body + "end\n";
}

}  // namespace

Advice certifiable(const Advice& advice, std::string_view what) {
  return require_discrete(advice, what).with_exact(true);
}

CertifiedClaims claims_on(const AnySchedule& schedule, Objective objective) {
  if (const Schedule* doubling = schedule.doubling()) {
    return {*doubling, objective};
  }
  return {*schedule.with_first(), objective};
}

CertifiedClaims claims_of(const Plan& plan, const PlanRequest& request) {
  CertifiedClaims claims = claims_on(plan.schedule, request.objective);
  claims.consistency = plan.consistency;
  claims.optimal = !request.portfolio && !request.tolerance && !request.first;
  claims.portfolio = request.portfolio;
  claims.first = request.first;
  if (request.tolerance && plan.worst_case) {
    claims.tolerance = {*request.tolerance, plan.worst_case};
  }
  return claims;
}

std::string certificate_text(const Points& points, const CertifiedClaims& claims) {
  return enveloped(std::visit(ClaimsWriter(points, claims), claims.schedule) +
                   atoms_section(points));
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
