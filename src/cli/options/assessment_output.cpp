#include "cli/options/assessment_output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/frame/terminal.hpp"
#include "cli/options/output_options.hpp"
#include "consched/number/parse.hpp"

namespace consched::cli {

AdviceSummary summary_of(const Advice& advice, const Reading& reading) {
  std::string description = in_quotes(reading.source);
  if (!reading.column.empty()) {
    description += fmt::format(", {}: {}", reading.column, row_counts(reading));
  }
  return {description,
          reading.column_name,
          reading.used,
          reading.censored,
          reading.skipped,
          reading.excluded,
          reading.in_seconds,
          advice.earliest(),
          advice.mean(),
          advice.latest(),
          share_beyond(advice, reading)};
}

void warn_of_units(const Arguments& arguments, const Reading& reading,
                   const std::vector<std::string>& options) {
  for (const std::string& option : options) {
    const std::string value = arguments.text(option);
    if (!reading.in_seconds && value != "auto" &&
        value.find_first_not_of("0123456789.,+-/eE% ") != std::string::npos) {
      tell(Style::warning,
           fmt::format("warning: {} has a unit and the advice has none, so the advice is taken to "
                       "be in seconds",
                       option));
    }
  }
}

std::string rendered(const Assessment& assessment, const Arguments& arguments) {
  const int digits = output_digits(arguments);
  return output_format(arguments) == "json"
             ? assessment_json(assessment, digits)
             : assessment_text(assessment, digits, arguments.has("--digits") ? digits : 7);
}

}  // namespace consched::cli
