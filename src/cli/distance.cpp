#include <fmt/format.h>

#include "cli/options/advice_options.hpp"
#include "cli/options/assessment_output.hpp"
#include "cli/options/certificate_options.hpp"
#include "cli/options/output_options.hpp"
#include "consched/advice/distance/emd.hpp"
#include "consched/output/json.hpp"
#include "consched/output/number_text.hpp"
#include "consched/output/output.hpp"

namespace consched::cli {
namespace {

std::string side_text(std::string_view label, const AdviceSummary& side) {
  std::string text = fmt::format("{:<6}{}\n", label, side.description);
  for (const std::string& line : times_text(side, 7)) {
    text += fmt::format("      {}\n", line);
  }
  return text;
}

Exit run_distance(const Arguments& arguments) {
  const int digits = output_digits(arguments);
  refuse_overwrites(arguments);
  const auto both = read_both(arguments, arguments.text("ADVICE"), arguments.text("ADVICE2"));
  const LoadedAdvice first = as_certified(arguments, both[0]);
  const LoadedAdvice second = as_certified(arguments, both[1], "--write-times2");
  const Real distance = emd(first.advice, second.advice);
  write_certificate(arguments, first.advice, second.advice, distance);
  const AdviceSummary from = summary_of(first.advice, first.reading);
  const AdviceSummary to = summary_of(second.advice, second.reading);
  write_standard_output(output_format(arguments) == "json"
                            ? Json::object({{"schema", 1},
                                            {"advice", summary_json(from, digits)},
                                            {"advice2", summary_json(to, digits)},
                                            {"emd", Json::number(distance, digits)}})
                                  .text()
                            : fmt::format("{}{}EMD   {}\n", side_text("From", from),
                                          side_text("To", to),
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
          certificate_options() + Options{{"--write-times2", "FILE", "The same for ADVICE2"}} +
          advice_options() + output_options(),
      run_distance};
}

}  // namespace consched::cli
