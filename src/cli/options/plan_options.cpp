#include "cli/options/plan_options.hpp"

#include <fmt/format.h>

#include "cli/frame/progress.hpp"
#include "cli/frame/terminal.hpp"
#include "cli/options/advice_options.hpp"
#include "cli/options/assessment_output.hpp"
#include "consched/input/duration.hpp"
#include "consched/input/radius.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"

namespace consched::cli {
namespace {

bool is_automatic(const Arguments& arguments) { return arguments.text("--tolerance") == "auto"; }

std::optional<Radius> given_tolerance(const Arguments& arguments) {
  return is_automatic(arguments) ? Radius() : arguments.parsed("--tolerance", parse_radius);
}

}  // namespace

Options objective_options() {
  return {{"--objective",
           "NAME",
           "The ratio that counts (default expected)",
           {"expected", "worst", "average"}},
          {"--tolerance", "ETA",
           "Allow for advice that is wrong by this earth mover's distance: a time, or a percentage "
           "of the mean. To plan from a log, auto takes the one that does best on held-out rows"},
          {"--elapsed", "T", "The machine has already lasted for T; times count from now"}};
}

LoadedAdvice advice_from_now(const Arguments& arguments) {
  const auto elapsed = arguments.parsed("--elapsed", [](const std::string& text) {
    Rational time = parse_duration(text);
    require_parameter(time.sign() >= 0, "elapsed time", "at least 0", time);
    return time;
  });
  LoadedAdvice loaded = read_advice(arguments, arguments.text("ADVICE"));
  if (elapsed) {
    warn_of_units(arguments, loaded.reading, {"--elapsed"});
    loaded.advice = after(loaded.advice, *elapsed);
  }
  return loaded;
}

std::string elapsed_note(const Arguments& arguments) {
  const auto elapsed = arguments.parsed("--elapsed", parse_duration);
  return elapsed ? ", after " + to_exact_text(*elapsed) + " has elapsed; times count from now" : "";
}

Objective chosen_objective(const Arguments& arguments) {
  const std::string name = arguments.text("--objective", "expected");
  if (name == "expected") {
    return Objective::expected;
  }
  if (given_tolerance(arguments)) {
    throw InputError("--tolerance is defined for --objective expected only, not for " + name);
  }
  return name == "worst" ? Objective::worst : Objective::average;
}

std::optional<Real> chosen_tolerance(const Arguments& arguments, const Advice& advice) {
  if (is_automatic(arguments)) {
    throw InputError(
        "--tolerance auto chooses among plans, so it is for plan and run; give a time or a "
        "percentage");
  }
  const auto given = given_tolerance(arguments);
  return given ? std::optional(given->of(advice)) : std::nullopt;
}

Options plan_options() {
  return objective_options() +
         Options{
             {"--first", "T", "Plan a real run, whose first contract is at most T long"},
             {"--robustness", "R",
              "With --first: the ratio allowed at any time after the first finish (default 4)"},
             {"--portfolio", "N", "Choose among N evenly spaced schedules: the paper's SEL_N"},
             {"--epsilon", "E", "Use the least portfolio whose guarantee is within E of 4 ln 2"},
             {"--gap", "G",
              "The relative gap at which a search may stop (default 1e-6, or 1e-3 with --first)"}};
}

PlanRequest plan_request(const Arguments& arguments) {
  arguments.refuse_together("--portfolio", "--epsilon", "each sets the size of the portfolio");
  for (const char* option : {"--portfolio", "--epsilon"}) {
    arguments.refuse_together(option, "--gap", "a portfolio is not searched to a gap");
    arguments.refuse_together(option, "--tolerance", "SEL_N chooses by the advice as given");
    arguments.refuse_together(option, "--first", "SEL_N chooses among doubling schedules");
  }
  PlanRequest request;
  request.objective = chosen_objective(arguments);
  request.first = arguments.parsed("--first", parse_duration);
  request.robustness = arguments.parsed("--robustness", parse_rational);
  if (request.robustness && !request.first) {
    throw InputError(
        "--robustness needs --first: without it the plan doubles, and its robustness is 4");
  }
  if (request.objective != Objective::expected && !request.first && arguments.has("--gap")) {
    throw InputError("--gap applies to --objective expected only: the others are solved exactly");
  }
  request.portfolio = arguments.parsed("--epsilon", [](const std::string& text) {
    return least_portfolio_size(parse_rational(text));
  });
  if (arguments.has("--portfolio")) {
    request.portfolio = arguments.integer("--portfolio", 1, largest_portfolio, 1);
  }
  request.gap = arguments.parsed("--gap", parse_rational);
  given_tolerance(arguments);
  require_sensible(request);
  return request;
}

std::optional<HeldOut> settle_tolerance(const Advice& advice, PlanRequest& request,
                                        const Arguments& arguments,
                                        std::optional<std::size_t> folds) {
  const Progress progress = terminal_progress("holding out");
  if (is_automatic(arguments)) {
    return choose_tolerance(advice, request, folds, progress);
  }
  request.tolerance = chosen_tolerance(arguments, advice);
  return folds ? std::optional(held_out(advice, request, folds, progress)) : std::nullopt;
}

Plan plan_for(const Advice& advice, PlanRequest& request, const Arguments& arguments) {
  if (settle_tolerance(advice, request, arguments)) {
    tell(Style::heading,
         fmt::format("a tolerance of {} did best on held-out rows",
                     to_exact_text(request.tolerance.value_or(0).rational().value_or(0))));
  }
  return make_plan(advice, request, terminal_progress("planning"));
}

}  // namespace consched::cli
