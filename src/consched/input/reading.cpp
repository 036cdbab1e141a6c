#include "consched/input/reading.hpp"

#include <fmt/format.h>

namespace consched {

std::string row_counts(const Reading& reading) {
  std::string text = fmt::format(
      "{} {} used{}, {} skipped", reading.used, reading.used == 1 ? "row" : "rows",
      reading.censored > 0 ? fmt::format(" ({} censored)", reading.censored) : "", reading.skipped);
  const char* separator = " (";
  for (const auto& [reason, count] : reading.reasons) {
    text += fmt::format("{}{} {}", separator, count, reason);
    separator = ", ";
  }
  text += reading.reasons.empty() ? "" : ")";
  if (reading.excluded > 0) {
    text += fmt::format(", {} excluded by --where", reading.excluded);
  }
  return text;
}

}  // namespace consched
