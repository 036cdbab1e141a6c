#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "cli/frame/terminal.hpp"
#include "cli/options/advice_options.hpp"
#include "cli/options/assessment_output.hpp"
#include "cli/options/certificate_options.hpp"
#include "cli/options/output_options.hpp"
#include "cli/options/plan_options.hpp"
#include "consched/input/duration.hpp"
#include "consched/number/parse.hpp"
#include "consched/output/output.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/finite_consistency.hpp"
#include "consched/plan/first/tolerance/list_adversary.hpp"

namespace consched::cli {
namespace {

FiniteSchedule parse_contracts(const std::string& text) {
  std::vector<Rational> lengths;
  std::istringstream items(text + ",");
  for (std::string item; std::getline(items, item, ',');) {
    lengths.push_back(parse_duration(item));
  }
  return FiniteSchedule(std::move(lengths));
}

std::optional<Schedule> given_doubling(const Arguments& arguments) {
  if (arguments.has("--lambda")) {
    return arguments.parsed("--lambda", [](const std::string& text) {
      return Schedule::from_lambda(parse_rational(text));
    });
  }
  return arguments.parsed("--finish-at", [](const std::string& text) {
    return Schedule::finishing_at(parse_duration(text));
  });
}

void warn_of_advice_outside(const FiniteSchedule& schedule, const Advice& advice) {
  const auto noticeable = [](const Real& share) {
    return share.rational() ? share.rational() > 0
                            : less(fraction(1, 1000), share, {64, 64}) == Truth::yes;
  };
  if (noticeable(share_before(advice, schedule.finishes().front()))) {
    tell(Style::warning,
         "warning: some advised interruptions come before the first finish; the consistency counts "
         "them with a profit of 0, and the robustness does not cover them");
  }
  if (noticeable(chance_after(advice, schedule.finishes().back()))) {
    tell(Style::warning,
         "warning: some advised interruptions come after the last finish; the consistency counts "
         "them, and the robustness does not cover them");
  }
}

void assess_finite(const FiniteSchedule& schedule, const Advice& advice, Assessment& assessment) {
  for (std::size_t i = 0; i < schedule.lengths().size(); ++i) {
    assessment.contracts.push_back({schedule.lengths()[i], schedule.finishes()[i]});
  }
  const FiniteConsistency found = finite_consistency(schedule, advice, assessment.objective);
  assessment.consistency = found.value;
  assessment.worst_advised_time = found.worst_time;
  assessment.robustness =
      assessment.worst_interruption.emplace(schedule.acceleration_ratio()).ratio;
  warn_of_advice_outside(schedule, advice);
}

CertifiedClaims claims_in(const Assessment& assessment,
                          const std::optional<FiniteSchedule>& finite) {
  CertifiedClaims claims{assessment.schedule.value_or(Schedule()), assessment.objective,
                         assessment.consistency};
  if (finite) {
    claims.schedule = *finite;
  }
  if (const auto& tolerance = assessment.tolerance) {
    claims.tolerance = {tolerance->radius, tolerance->worst};
  }
  return claims;
}

Exit status_of(const std::vector<Assessment::Limit>& limits) {
  Exit status = Exit::done;
  for (const auto& [quantity, most, met] : limits) {
    if (met == Truth::no) {
      tell(Style::bad, fmt::format("the {} exceeds {}", quantity, to_exact_text(most)));
      status = Exit::violated;
    } else if (met == Truth::undecided) {
      tell(Style::bad, fmt::format("the {} is too close to its limit to compare them", quantity));
      status = status == Exit::done ? Exit::undecided : status;
    }
  }
  return status;
}

Exit run_evaluate(const Arguments& arguments) {
  const std::vector<std::string> ways{"--finish-at", "--lambda", "--contracts"};
  if (std::ranges::count_if(ways, [&](const auto& way) { return arguments.has(way); }) != 1) {
    throw InputError("give the schedule with exactly one of --finish-at, --lambda and --contracts");
  }
  const auto doubling = given_doubling(arguments);
  const auto finite = arguments.parsed("--contracts", parse_contracts);
  const auto most_consistency = arguments.parsed("--max-consistency", parse_rational);
  const auto most_robustness = arguments.parsed("--max-robustness", parse_rational);
  const auto most_worst_case = arguments.parsed("--max-worst-case", parse_rational);
  if (most_worst_case && !arguments.has("--tolerance")) {
    throw InputError("--max-worst-case needs --tolerance: it limits the worst case within that");
  }
  const Objective objective = chosen_objective(arguments);
  output_digits(arguments);
  refuse_overwrites(arguments);
  const auto [advice, reading] = as_certified(arguments, advice_from_now(arguments));
  const auto radius = chosen_tolerance(arguments, advice);

  Assessment assessment{objective, summary_of(advice, reading)};
  assessment.advice.description += elapsed_note(arguments);
  if (finite) {
    assess_finite(*finite, advice, assessment);
    if (radius) {
      assessment.tolerance = {*radius, worst_within(*finite, advice, *radius)};
    }
  } else if (doubling) {
    assessment.consistency = consistency(*doubling, advice, objective);
    describe(*doubling, advice, assessment);
    if (radius) {
      assessment.tolerance = {*radius, worst_within(*doubling, advice, *radius)};
    }
  }
  warn_of_units(arguments, reading, {"--finish-at", "--contracts", "--tolerance"});
  if (most_consistency) {
    const auto& value = assessment.consistency;
    assessment.limits.push_back(
        {"consistency", *most_consistency, value ? at_most(*value, *most_consistency) : Truth::no});
  }
  if (most_robustness) {
    assessment.limits.push_back(
        {"robustness", *most_robustness, truth(assessment.robustness <= *most_robustness)});
  }
  if (const auto& tolerance = assessment.tolerance; tolerance && most_worst_case) {
    // No ratio of a doubling schedule passes 4, which an enclosure that ends there cannot show.
    Truth met = truth(doubling && *most_worst_case >= 4);
    if (const auto& worst = tolerance->worst; worst && met == Truth::no) {
      met = at_most(worst->ratio, *most_worst_case);
    }
    assessment.limits.push_back({"worst case", *most_worst_case, met});
  }
  const std::string result = rendered(assessment, arguments);
  write_certificate(arguments, advice, claims_in(assessment, finite));
  write_standard_output(result);
  return status_of(assessment.limits);
}

}  // namespace

Command evaluate_command() {
  return {"evaluate", "Give the consistency and robustness of a schedule, and hold them to limits",
          "consched evaluate 'points(3,5,7)' --contracts 1,2,4 --max-robustness 4",
          Options{{.name = "ADVICE",
                   .help = "An expression such as normal(500,25), a file of times, or -",
                   .required = true},
                  {"--finish-at", "T", "The doubling schedule that finishes a contract at T"},
                  {"--lambda", "L", "The doubling schedule X(L), for L from 0 to below 1"},
                  {"--contracts", "A,B,...", "The finite schedule with these contract lengths"}} +
              objective_options() +
              Options{{"--max-consistency", "C", "Exit with status 1 if the consistency exceeds C"},
                      {"--max-robustness", "R", "Exit with status 1 if the robustness exceeds R"},
                      {"--max-worst-case", "W",
                       "Exit with status 1 if the worst case within --tolerance exceeds W"}} +
              certificate_options() + advice_options() + output_options(),
          run_evaluate};
}

}  // namespace consched::cli
