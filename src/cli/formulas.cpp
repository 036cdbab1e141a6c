// attack and sweep: a user's own formulas.

#include <limits>

#include "cli/frame/output_options.hpp"
#include "cli/frame/progress.hpp"
#include "cli/frame/terminal.hpp"
#include "consched/formula/writers/writers.hpp"
#include "consched/output/output.hpp"
#include "consched/output/plot/gnuplot.hpp"

namespace consched::cli {
namespace {

Options formula_output(std::vector<std::string> formats) {
  Options options = output_options(std::move(formats));
  options.back().help = "Significant digits, up to 1000 (default 6 in text, and 30 in JSON)";
  return options;
}

int formula_digits(const Arguments& arguments) {
  return arguments.has("--digits") ? output_digits(arguments)
                                   : formula::usual_digits(output_format(arguments));
}

void tell_warnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    tell(Style::warning, "warning: " + warning);
  }
}

Exit run_attack(const Arguments& arguments) {
  const formula::AttackOptions options{effort_named(arguments.text("--effort", "full")),
                                       static_cast<std::uint64_t>(arguments.integer(
                                           "--seed", 0, std::numeric_limits<long>::max(), 1)),
                                       formula_digits(arguments)};
  const formula::Attack attack = formula::attack(
      formula::statements_in(arguments.text("CONJECTURE"), arguments.all("--for")), options,
      (options.effort == Effort::deep ? logged_progress : terminal_progress)("attacking"));
  tell_warnings(attack.warnings);
  write_standard_output(written(attack, output_format(arguments), options.digits));
  return exit_for(attack.stands());
}

Exit run_sweep(const Arguments& arguments) {
  const int digits = formula_digits(arguments);
  const std::string plot = arguments.text("--plot");
  if (arguments.has("--plot")) {
    require_plot(plot);
  } else if (output_format(arguments) == "svg") {
    require_gnuplot();
  }
  const formula::Sweep sweep = formula::sweep(arguments.all("FORMULA"), arguments.all("--for"),
                                              digits, terminal_progress("sweeping"));
  tell_warnings(sweep.warnings);
  write_standard_output(written(sweep, output_format(arguments), digits));
  if (arguments.has("--plot")) {
    write_file(plot, written(sweep, "svg", digits));
  }
  return Exit::done;
}

}  // namespace

Command attack_command() {
  return {
      "attack", "Search for a counterexample to an inequality of your own",
      "consched attack 'plan(uniform(1, b)) <= 2.6' --for b=1.1..100",
      Options{
          {.name = "CONJECTURE",
           .help = "An inequality between two formulas, or a file of named ones",
           .required = true},
          {.name = "--for",
           .value = "NAME=RANGE",
           .help = "A variable: x=1..100, n=int(1..64), A=atoms(3), a grid or a list",
           .repeatable = true},
          {"--effort", "EFFORT", "How long to search (default full)", {"quick", "full", "deep"}},
          {"--seed", "N", "The seed of the search (default 1)"}} +
          formula_output({"text", "json", "junit"}),
      run_attack};
}

Command sweep_command() {
  return {"sweep", "Tabulate or plot formulas over a grid",
          "consched sweep 'plan(normal(500,25), first=1, robustness=r)' --for r=4..8:0.5",
          Options{{.name = "FORMULA",
                   .help = "A formula such as plan(normal(500,s)), or NAME=FORMULA",
                   .required = true,
                   .repeatable = true},
                  {.name = "--for",
                   .value = "NAME=RANGE",
                   .help = "A variable: a grid such as x=5..200:5, n=int(1..64), or a list n=1,2,4",
                   .repeatable = true},
                  {"--plot", "FILE", "Also draw the formulas as SVG; needs gnuplot"}} +
              formula_output({"text", "csv", "json", "svg"}),
          run_sweep};
}

}  // namespace consched::cli
