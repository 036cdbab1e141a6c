// Which options go together, and why the others do not.

#include <fmt/format.h>

#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/phase_search.hpp"
#include "consched/plan/parallel/parallel_planner.hpp"
#include "consched/plan/parallel/round_robin.hpp"
#include "consched/service/request.hpp"
#include "consched/service/saved_plan.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// No option of the first list goes with another one of the second.
struct Clash {
  std::vector<std::string> these;
  std::vector<std::string> those;
  std::string_view reason;
};

void refuse_clashes(const Request& request) {
  const std::vector<std::string> portfolio{"--portfolio", "--epsilon"};
  const std::vector<std::string> schedules{"--plan", "--finish-at", "--lambda", "--contracts"};
  const std::vector<Clash> clashes{
      {portfolio, portfolio, "each sets the size of the portfolio"},
      {portfolio, {"--gap"}, "a portfolio is not searched to a gap"},
      {portfolio, {"--tolerance"}, "SEL_N chooses by the advice as given"},
      {portfolio, {"--first"}, "SEL_N chooses among doubling schedules"},
      {{"--front"},
       {"--portfolio", "--epsilon", "--tolerance"},
       "the front compares all schedules under the advice as given"},
      {{"--front"}, {"--first"}, "the front compares doubling schedules"},
      {schedules, schedules, "give the schedule in exactly one way"},
      {schedules,
       {"--first", "--margin", "--portfolio", "--epsilon", "--gap"},
       "a schedule that is given is not planned"},
      {{"--base"}, {"--plan", "--contracts"}, "the base is that of --finish-at or --lambda"},
      {{"--robustness"},
       {"--plan", "--finish-at", "--lambda"},
       "that schedule has its own robustness; to hold it to a limit, give --max-robustness"}};
  for (const auto& [these, those, reason] : clashes) {
    for (const std::string& a : these) {
      for (const std::string& b : those) {
        if (a != b && request.has(a) && request.has(b)) {
          throw InputError(fmt::format("{} and {} do not go together: {}", a, b, reason));
        }
      }
    }
  }
}

void refuse_if(bool wrong, const std::string& message) {
  if (wrong) {
    throw InputError(message);
  }
}

void check_objective(const Request& request) {
  const Objective objective = request.problem.objective;
  if (objective == Objective::expected) {
    return;
  }
  for (const char* option : {"--tolerance", "--portfolio", "--epsilon"}) {
    refuse_if(request.has(option),
              fmt::format("{} is defined for --objective expected only, not for {}", option,
                          name_of(objective)));
  }
  refuse_if(request.has("--gap") && !request.first,
            "--gap applies to --objective expected only: the others are solved exactly");
  refuse_if(
      request.first && objective == Objective::average,
      "a first contract can be planned for the objectives expected and worst, not for average");
}

Schedule listed_in(const Request& request) {
  const Platform platform = request.problem.platform;
  refuse_if(request.robustness && !platform.is_single(),
            "--robustness continues a list on one processor for one problem; for more, give a "
            "saved plan with --plan");
  return about_option("--contracts", [&] {
    return platform.is_single() ? Schedule(request.lengths, request.robustness)
                                : Schedule::dealt(platform, request.lengths);
  });
}

void settle_schedule(Request& request) {
  Platform& platform = request.problem.platform;
  if (request.finish_at || request.lambda) {
    const Growth growth =
        request.base
            ? about_option("--base",
                           [&] { return Growth(platform, request.base.value_or(Radical())); })
            : Growth(platform);
    request.schedule = about_option(request.lambda ? "--lambda" : "--finish-at", [&] {
      return request.finish_at ? Geometric::finishing_at(*request.finish_at, growth)
                               : Geometric::from_lambda(request.lambda.value_or(0), growth);
    });
  } else if (request.has("--contracts")) {
    request.schedule = listed_in(request);
  } else if (request.has("--plan")) {
    SavedPlan saved = read_saved_plan(request.text("--plan"));
    request.schedule = std::move(saved.schedule);
    if (!request.overhead && saved.overhead.sign() > 0) {
      request.overhead = saved.overhead;
    }
  }
  if (const auto& schedule = request.schedule) {
    const Platform own = schedule->platform();
    refuse_if((request.has("--processors") && own.processors != platform.processors) ||
                  (request.has("--problems") && own.problems != platform.problems),
              fmt::format("the schedule is for --processors {} and --problems {}", own.processors,
                          own.problems));
    platform = own;
  }
  refuse_if(request.base && !request.finish_at && !request.lambda,
            "--base needs --finish-at or --lambda");
}

void settle_class(Request& request) {
  PlanProblem& problem = request.problem;
  refuse_if(request.robustness && !request.first,
            "--robustness needs --first: without it the plan is geometric, and has the least "
            "robustness that is possible");
  if (const auto& epsilon = request.epsilon) {
    request.about({"--epsilon"}, [&] {
      problem.among = Portfolio{least_portfolio_size(*epsilon, problem.growth())};
    });
  }
  const Rational robustness = request.robustness.value_or(default_robustness(problem.platform));
  if (request.first) {
    const FirstClass& among =
        problem.among.emplace<FirstClass>(*request.first, robustness, 2 * problem.overhead);
    request.about({"--first", "--robustness"}, [&] { require_class_on(problem.platform, among); });
  }
  // A result in hand keeps the robustness until a first contract of this length ends.
  if (problem.held.sign() > 0) {
    problem.among = FirstClass{
        std::max(request.first.value_or(0), robustness * (problem.held + problem.overhead)),
        robustness, 2 * problem.overhead};
  }
  if (problem.objective != Objective::expected || problem.tolerance) {
    problem.held = 0;
  }
}

/// A result in hand is left out of a plan whose options were meant for another search, so that
/// what is accepted without one is accepted with one.
void settle_held(Request& request) {
  PlanProblem& problem = request.problem;
  const bool is_plain = problem.objective == Objective::expected && !problem.tolerance &&
                        !problem.gap && problem.portfolio() == nullptr && !request.epsilon;
  if (!request.first && !(is_plain && problem.platform.is_single())) {
    problem.held = 0;
  }
}

void refuse_two_inputs(const Request& request) {
  const auto is_input = [](const AdviceSource& source) {
    const auto* text = std::get_if<std::string>(&source);
    return text != nullptr && *text == "-";
  };
  const long others =
      (request.text("--plan") == "-" ? 1 : 0) + (request.text("--quality") == "-" ? 1 : 0);
  refuse_if(others + (std::ranges::any_of(request.advice, is_input) ? 1 : 0) > 1,
            "only one of the advice, --plan and --quality can come from standard input");
}

/// What counts as the profit: the quality, the budget or the length.
void settle_profit(Request& request) {
  PlanProblem& problem = request.problem;
  const bool plans = !request.schedule;
  const bool can_count = (request.first || problem.held.sign() > 0) && !problem.tolerance &&
                         problem.objective == Objective::expected;
  const bool ignored = request.task == Task::run && plans && !can_count;
  problem.overhead = ignored ? 0 : request.overhead.value_or(0);
  if (!request.has_quality() && problem.overhead.sign() == 0) {
    return;
  }
  const std::string option = request.has_quality() ? "--quality" : "--overhead";
  refuse_if(plans && !request.first && (request.has_quality() || request.task != Task::run),
            option +
                " needs --first: a schedule without a first contract can only choose its phase, "
                "and its short contracts are worth nothing");
  refuse_if(problem.tolerance.has_value(),
            fmt::format("{} and --tolerance do not go together: the worst case within a distance "
                        "is known only for a profit that is the length{}",
                        option, plans ? "; use --margin" : ""));
  refuse_if(problem.objective != Objective::expected && (plans || request.has_quality()),
            fmt::format("{} and --objective {} do not go together: {}", option,
                        name_of(problem.objective),
                        request.has_quality()
                            ? "that objective is a ratio of times, and a quality is no time"
                            : "only the search for expected can count a budget that is shorter "
                              "than its contract"));
  refuse_if(request.first && *request.first < 2 * problem.overhead,
            fmt::format("--first {} is too short: no contract may be shorter than twice the "
                        "overhead, which is {}",
                        request.text("--first"), to_exact_text(2 * problem.overhead)));
}

}  // namespace

Request checked(Request request) {
  refuse_clashes(request);
  check_objective(request);
  request.about({"--gap"}, [&] { gap_bits(request.problem.wanted_gap()); });
  refuse_if(request.schedule && (request.has("--plan") || request.finish_at || request.lambda ||
                                 request.has("--contracts") || request.robustness),
            "the request has its schedule already, so no option may name or continue one");
  refuse_two_inputs(request);
  settle_schedule(request);
  settle_held(request);
  settle_profit(request);
  if (request.task == Task::evaluate) {
    refuse_if(
        !request.schedule,
        "give the schedule with exactly one of --plan, --finish-at, --lambda and --contracts");
    refuse_if(request.chooses_tolerance,
              "--tolerance auto chooses among plans, so it is for plan and run; give a time or a "
              "percentage");
    refuse_if(request.has("--max-worst-case") && !request.has("--tolerance"),
              "--max-worst-case needs --tolerance: it limits the worst case within that");
  }
  if (!request.schedule) {
    settle_class(request);
  }
  return request;
}

}  // namespace consched
