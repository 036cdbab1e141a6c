#include "consched/service/answer.hpp"

#include <fmt/format.h>

#include "consched/advice/distance/emd.hpp"
#include "consched/certificate/certificate.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/served.hpp"
#include "consched/input/curve.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr Precision steering_precision{64, 64};

/// The advice of a run is in seconds, but a file's column may have been written in another unit.
bool is_in_seconds(const Reading& reading, Task task) {
  return reading.in_seconds || (task == Task::run && reading.column.empty());
}

Progress stage(const Observer& observer, const std::string& name) {
  return part_of(observer.progress(name), 0, 1);
}

void warn_of_units(const Request& request, const Observer& observer) {
  for (const char* option :
       {"--elapsed", "--finish-at", "--contracts", "--tolerance", "--first", "--overhead"}) {
    if (const std::string value = request.text(option);
        value != "auto" &&
        value.find_first_not_of("0123456789.,+-/eE% ^*()") != std::string::npos) {
      observer.warn(fmt::format(
          "{} has a unit and the advice has none, so the advice is taken to be in seconds",
          option));
    }
  }
}

std::vector<LoadedAdvice> advice_for(const Request& request, const Observer& observer) {
  std::vector<LoadedAdvice> sides =
      load_all(request.advice, request.reading, stage(observer, "reading"));
  for (std::size_t i = 0; i < sides.size(); ++i) {
    auto& [advice, reading] = sides[i];
    std::ranges::for_each(reading.warnings, observer.warn);
    if (!is_in_seconds(reading, request.task)) {
      warn_of_units(request, observer);
    }
    if (request.elapsed) {
      advice = after(advice, *request.elapsed);
    }
    if (request.has("--front")) {
      require_discrete(advice, "--front");
    }
    if (const char* option = i == 0 ? "--write-times" : "--write-times2"; request.has(option)) {
      require_listable(require_discrete(advice, option), option);
    }
    if (request.certify) {
      advice = certifiable(advice, "--certificate");
    }
  }
  return sides;
}

QualityCurve curve_in(const std::string& path, bool advice_in_seconds, const Observer& observer) {
  const CurveRows table = read_curve(path);
  std::ranges::for_each(table.warnings, observer.warn);
  if (table.has_units && !advice_in_seconds) {
    observer.warn(
        "the curve's budgets have a unit and the advice has none, so the advice is taken to be in "
        "seconds");
  }
  std::vector<std::string> warnings;
  QualityCurve curve = about_option(in_quotes(path), [&] {
    return curve_through(table.rows, table.lower_is_better ? std::optional(true) : std::nullopt,
                         warnings);
  });
  for (const std::string& warning : warnings) {
    observer.warn(in_quotes(path) + ": " + warning);
  }
  return curve;
}

void fall_short(Answer& answer, Truth how, std::string line) {
  answer.holds = answer.holds == Truth::no ? Truth::no : how;
  answer.shortfalls.push_back(std::move(line));
}

Answer::Comparison comparison_for(const Plan& plan, const PlanProblem& problem,
                                  const Advice& advice) {
  Answer::Comparison beside{
      consistency(Schedule(Geometric::from_lambda(0, problem.growth())), advice, problem.objective,
                  problem.budget()),
      consistency(as_if_early(plan.schedule), advice, problem.objective, problem.budget())};
  const Real radius = problem.tolerance.value_or(Radius()).of(advice);
  beside.brittle = 100 * problem.margin < 1 &&
                   (!beside.if_early || less(plan.consistency * fraction(105, 100),
                                             *beside.if_early, steering_precision) == Truth::yes) &&
                   less(100 * radius, advice.mean(), steering_precision) == Truth::yes;
  if (const auto& curve = problem.quality) {
    const auto gained = [&](const Schedule& schedule) {
      return expected_profit(schedule, advice, problem.worth());
    };
    beside.brittle =
        100 * problem.margin < 1 && less(gained(as_if_early(plan.schedule)) + curve->range() / 50,
                                         gained(plan.schedule), steering_precision) == Truth::yes;
  }
  if (problem.first_class() != nullptr) {
    beside.best_doubling = make_plan(
        advice,
        {AllPhases(), problem.objective, problem.tolerance, {}, problem.margin, problem.platform});
    beside.best_doubling_consistency =
        consistency(beside.best_doubling->schedule, advice, problem.objective, problem.budget());
  }
  return beside;
}

/// The front for the earlier times, with its ratios under the advice as given.
std::vector<FrontPoint> front_for(const Points& points, const PlanProblem& problem) {
  const Rational& margin = problem.margin;
  const Growth growth = problem.growth();
  std::vector<FrontPoint> front = pareto_front(points, growth);
  for (std::size_t i = 0; i < front.size() && margin.sign() > 0; ++i) {
    const Geometric moved = Geometric::finishing_at(front[i].phase * (1 - margin), growth);
    front[i] = {moved.phase(), discrete_consistency(moved, points, Objective::worst),
                consistency(moved, points, Objective::average), front[i].finish * (1 - margin)};
  }
  return front;
}

void add_plan(Answer& answer, const Observer& observer) {
  Request& request = answer.request;
  PlanProblem& problem = request.problem;
  const auto& [advice, reading] = answer.advice.front();
  if (request.chooses_tolerance) {
    answer.held_out =
        choose_tolerance(advice, problem, request.folds, stage(observer, "holding out"));
  } else if (request.folds) {
    answer.held_out = held_out(advice, problem, request.folds, stage(observer, "holding out"));
  }
  const Plan& plan = answer.plan.emplace(make_plan(advice, problem, stage(observer, "planning")));
  answer.schedule = plan.schedule;
  answer.consistency = plan.consistency;
  answer.worst_case = plan.worst_case;
  answer.overfitted = !reading.column.empty() && is_small_log(*advice.discrete());
  if (request.compare) {
    answer.comparison = comparison_for(plan, problem, advice);
  }
  if (request.has("--front")) {
    answer.front = front_for(*advice.discrete(), problem);
  }
  if (request.has("--plot")) {
    answer.profile = plan_profile(advice, plan.schedule, problem);
  }
  // A portfolio has no gap to reach, and a large tolerance keeps a list from the default one. So
  // does the loose bound on several processors.
  const bool excused =
      problem.portfolio() != nullptr || (!problem.gap && problem.first_class() != nullptr &&
                                         (problem.is_tolerant() || !problem.platform.is_single()));
  if (!excused && plan.gap > problem.wanted_gap()) {
    fall_short(answer, Truth::undecided,
               fmt::format("the search reached its limit at a gap of {}, above --gap",
                           to_decimal(plan.gap, 2, Rounding::up)));
  }
}

void warn_of_advice_outside(const Schedule& schedule, const Advice& advice,
                            const Observer& observer) {
  const auto noticeable = [](const Real& share) {
    return share.rational() ? share.rational() > 0
                            : less(fraction(1, 1000), share, steering_precision) == Truth::yes;
  };
  if (!schedule.geometric() && noticeable(no_result_chance(schedule, advice))) {
    observer.warn(
        "some advised interruptions come before the first finish; the consistency counts them with "
        "a profit of 0, and the robustness does not cover them");
  }
  if (schedule.ends() && noticeable(chance_after(advice, schedule.finishes().back()))) {
    observer.warn(
        "some advised interruptions come after the last finish; the consistency counts them, and "
        "the robustness does not cover them");
  }
}

void add_evaluation(Answer& answer, const Observer& observer) {
  const PlanProblem& problem = answer.request.problem;
  const Advice& advice = answer.advice.front().advice;
  const Schedule& schedule = answer.schedule =
      answer.request.schedule.value_or(Schedule()).listed_past(advice.latest().value_or(0));
  answer.consistency = consistency(schedule, advice, problem.objective, problem.budget());
  if (problem.tolerance) {
    answer.worst_case = worst_within(schedule, advice, problem.tolerance->of(advice));
  }
  if (schedule.ends()) {
    answer.worst_interruption = schedule.worst_listed();
    if (const Points* points = advice.discrete()) {
      answer.worst_advised_time =
          worst_time(served_by(schedule, *points, problem.budget()), *points);
    }
  }
  warn_of_advice_outside(schedule, advice, observer);
}

void judge_limits(Answer& answer) {
  const auto& worst = answer.worst_case;
  const std::map<std::string, std::optional<Real>> figures{
      {"consistency", answer.consistency},
      {"robustness", Real(answer.robustness)},
      {"chance of no result", answer.before_first_finish},
      {"worst case", worst ? std::optional(worst->ratio) : std::nullopt}};
  for (const auto& [quantity, most] : answer.request.limits) {
    const std::optional<Real>& figure = figures.at(quantity);
    // No ratio of a geometric schedule passes its robustness, which an enclosure cannot show.
    Truth met =
        truth(answer.schedule.geometric() && quantity == "worst case" && most >= answer.robustness);
    met = figure && met == Truth::no ? at_most(*figure, most) : met;
    answer.limits.push_back({quantity, most, met});
    if (met != Truth::yes) {
      fall_short(answer, met,
                 met == Truth::no
                     ? fmt::format("the {} exceeds {}", quantity, radical_text(most))
                     : fmt::format("the {} is too close to its limit to compare them", quantity));
    }
  }
}

CertifiedClaims claims_in(const Answer& answer) {
  const PlanProblem& problem = answer.request.problem;
  CertifiedClaims claims{answer.schedule, problem.objective, answer.consistency,
                         answer.tolerance.value_or(0), answer.worst_case};
  if (const Portfolio* portfolio = problem.portfolio();
      portfolio != nullptr && problem.margin.sign() == 0) {
    claims.portfolio = portfolio->size;
  } else {
    claims.optimal = answer.plan && answer.plan->optimal;
  }
  if (const FirstClass* among = problem.first_class(); among != nullptr && answer.plan) {
    claims.within = {among->first, among->robustness};
  }
  claims.overhead = problem.overhead;
  if (problem.quality && answer.quality) {
    claims.quality = {*problem.quality, answer.quality->expected};
  }
  return claims;
}

}  // namespace

Answer answer_to(const Request& request, const Observer& observer) {
  Answer answer{checked(request)};
  answer.advice = advice_for(answer.request, observer);
  const Advice& advice = answer.advice.front().advice;
  if (request.task == Task::distance) {
    const Advice& other = answer.advice.back().advice;
    const Real& distance = answer.distance.emplace(emd(advice, other));
    if (request.certify) {
      answer.certificate = certificate_text(*advice.discrete(), *other.discrete(), distance);
    }
    return answer;
  }
  PlanProblem& problem = answer.request.problem;
  if (request.has("--quality")) {
    problem.quality =
        curve_in(request.text("--quality"),
                 is_in_seconds(answer.advice.front().reading, request.task), observer);
  }
  if (problem.quality && problem.worth().knots().back().worth.sign() == 0) {
    observer.warn(
        "the curve promises no better quality than that of the kept result, so the plan aims at "
        "the longest budget");
    problem.quality.reset();
  }
  (answer.request.schedule ? add_evaluation : add_plan)(answer, observer);
  answer.contracts = contracts_around(answer.schedule, advice);
  answer.robustness = answer.schedule.robustness();
  answer.before_first_finish = no_result_chance(answer.schedule, advice, problem.overhead);
  if (problem.quality) {
    answer.quality = quality_of(answer.schedule, answer.plan, advice, problem, request.compare);
  }
  if (const auto& radius = problem.tolerance) {
    answer.tolerance = radius->of(advice);
  }
  judge_limits(answer);
  if (request.certify) {
    answer.certificate = certificate_text(*advice.discrete(), claims_in(answer));
  }
  return answer;
}

}  // namespace consched
