#include "consched/output/advice_summary.hpp"

#include <fmt/format.h>

#include "consched/output/number_text.hpp"

namespace consched {

std::vector<std::string> times_text(const AdviceSummary& summary, int digits) {
  const auto time = [&](const Real& value) {
    return number_text(value, digits) + (summary.in_seconds ? " s" : "");
  };
  std::vector<std::string> lines{
      fmt::format("earliest {}, mean {}, {}", time(summary.earliest), time(summary.mean),
                  summary.latest ? "latest " + time(*summary.latest) : "no latest")};
  if (summary.beyond_latest) {
    const std::string share = number_text(*summary.beyond_latest, digits);
    lines.push_back(share == "0" ? "nothing outlived the log"
                                 : "a share of " + share +
                                       " outlived the log, and is put at its latest time");
  }
  return lines;
}

Json summary_json(const AdviceSummary& summary, int digits) {
  Json json =
      Json::object({{"column", summary.column.empty() ? Json() : Json(summary.column)},
                    {"used", summary.used},
                    {"censored", summary.censored},
                    {"skipped", summary.skipped},
                    {"excluded", summary.excluded},
                    {"earliest", Json::number(summary.earliest, digits)},
                    {"mean", Json::number(summary.mean, digits)},
                    {"latest", summary.latest ? Json::number(*summary.latest, digits) : Json()}});
  if (summary.beyond_latest) {
    json.set("beyond_latest", Json::number(*summary.beyond_latest, digits));
  }
  return json;
}

}  // namespace consched
