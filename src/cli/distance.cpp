#include <fmt/core.h>

#include "advice_options.hpp"
#include "assessment_output.hpp"
#include "consched/advice/distance/emd.hpp"
#include "consched/input/expression.hpp"
#include "consched/output/json.hpp"
#include "consched/output/number_text.hpp"
#include "consched/output/output.hpp"
#include "output_options.hpp"
#include "terminal.hpp"

namespace consched::cli {
namespace {

/// The options for files do not bind an expression that is compared with a file.
LoadedAdvice read_side(const Arguments& arguments, const std::string& text,
                       const std::string& other) {
  const bool exempt = input::starts_like_expression(text) && !input::starts_like_expression(other);
  return read_advice(exempt ? Arguments() : arguments, text);
}

Exit run_distance(const Arguments& arguments) {
  const int digits = output_digits(arguments);
  const std::string first_text = arguments.text("ADVICE");
  const std::string second_text = arguments.text("ADVICE2");
  if (first_text == "-" && second_text == "-") {
    throw InputError("only one of the two pieces of advice can come from standard input");
  }
  const LoadedAdvice first = read_side(arguments, first_text, second_text);
  const LoadedAdvice second = read_side(arguments, second_text, first_text);
  if (first.reading.in_seconds != second.reading.in_seconds) {
    tell(Style::warning,
         "warning: only one side has a unit, so the other is taken to be in seconds");
  }
  const Real distance = emd(first.advice, second.advice);
  write_standard_output(
      output_format(arguments) == "json"
          ? Json::object({{"schema", 1}, {"emd", Json::number(distance, digits)}}).text()
          : fmt::format("From  {}\nTo    {}\nEMD   {}\n", summary_of(first.reading).description,
                        summary_of(second.reading).description,
                        number_and_fraction(distance, digits)));
  return Exit::done;
}

}  // namespace

Command distance_command() {
  return {
      "distance", "Give the earth mover's distance between two pieces of advice",
      "consched distance 'points(3,5,7)' 'uniform(2,8)'",
      Options{{.name = "ADVICE", .help = "An expression, a file of times, or -", .required = true},
              {.name = "ADVICE2", .help = "The advice to compare it with", .required = true}} +
          advice_options() + output_options(),
      run_distance};
}

}  // namespace consched::cli
