#include "cli/frame/progress.hpp"
#include "cli/frame/terminal.hpp"
#include "cli/options/advice_options.hpp"
#include "cli/options/assessment_output.hpp"
#include "cli/options/certificate_options.hpp"
#include "cli/options/output_options.hpp"
#include "cli/options/plan_options.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/output/output.hpp"
#include "consched/output/plot/gnuplot.hpp"
#include "consched/output/plot/plan_plot.hpp"
#include "consched/plan/consistency.hpp"

namespace consched::cli {
namespace {

void refuse_front_clashes(const Arguments& arguments) {
  for (const char* option : {"--portfolio", "--epsilon", "--tolerance"}) {
    arguments.refuse_together("--front", option,
                              "the front compares all schedules under the advice as given");
  }
  arguments.refuse_together("--front", "--first", "the front compares doubling schedules");
}

void require_drawable(const Arguments& arguments) {
  const std::filesystem::path file = arguments.text("--plot");
  if (file.extension() != ".svg" && file.extension() != ".SVG") {
    throw InputError("--plot writes SVG, so its file name must end in .svg, unlike " +
                     in_quotes(file.string()));
  }
  require_gnuplot();
}

Exit run_plan(const Arguments& arguments) {
  PlanRequest request = plan_request(arguments);
  refuse_front_clashes(arguments);
  refuse_overwrites(arguments);
  output_digits(arguments);
  std::optional<std::size_t> folds;
  if (arguments.has("--folds")) {
    folds = arguments.integer("--folds", 2, 1000000000, 2);
  }
  if (arguments.has("--plot")) {
    require_drawable(arguments);
  }
  const auto [advice, reading] = as_certified(arguments, advice_from_now(arguments));
  if (arguments.has("--front")) {
    require_discrete(advice, "--front");
  }
  const std::optional<HeldOut> held_out = settle_tolerance(advice, request, arguments, folds);
  const Plan plan = make_plan(advice, request, terminal_progress("planning"));
  warn_of_units(arguments, reading, {"--tolerance", "--first"});

  Assessment assessment{request.objective, summary_of(advice, reading)};
  assessment.advice.description += elapsed_note(arguments);
  describe(plan, request, advice, assessment);
  assessment.held_out = held_out;
  assessment.hopeful = !reading.column.empty() && is_small_log(*advice.discrete());
  if (arguments.has("--front")) {
    assessment.front = pareto_front(*advice.discrete());
  }
  const std::string result = rendered(assessment, arguments);

  if (arguments.has("--plot")) {
    write_file(arguments.text("--plot"), plan_plot(advice, plan.schedule, assessment));
  }
  write_certificate(arguments, advice, claims_of(plan, request));
  write_standard_output(result);
  require_gap_reached(plan, request);
  return Exit::done;
}

}  // namespace

Command plan_command() {
  return {
      "plan", "Find the best robust schedule for the advice",
      "consched plan 'normal(500,25)' --tolerance 1%",
      Options{{.name = "ADVICE",
               .help = "An expression such as normal(500,25), a file of times, or -",
               .required = true}} +
          plan_options() +
          Options{
              {"--folds", "K", "Also estimate the consistency on new rows, from K held-out folds"},
              {"--front", "", "List the schedules that trade the worst against the average ratio"},
              {"--plot", "FILE",
               "Draw the advice, the plan and its rivals as SVG; needs gnuplot"}} +
          certificate_options() + advice_options() + output_options(),
      run_plan};
}

}  // namespace consched::cli
