#include "consched/report/precision_json.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "consched/number/print.hpp"
#include "consched/output/json.hpp"

namespace consched {
namespace {

template <typename Value>
Json value_or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// A measurement, without digits that mean nothing.
Json measured(double value) { return std::strtod(fmt::format("{:.4g}", value).c_str(), nullptr); }

/// As text, because a double cannot hold 2^-4096.
Json width_json(const Width& width) {
  return width ? Json(to_decimal(*width, 3, Rounding::up)) : Json();
}

Json group_json(const RungGroup& group) {
  const double share =
      static_cast<double>(group.undecided) / static_cast<double>(group.instances());
  return Json::object({{"instances", group.instances()},
                       {"undecided", group.undecided},
                       {"undecided_share", measured(share)},
                       {"median_width", width_json(group.median())},
                       {"largest_width", width_json(group.widest())}});
}

Json ladder_json(const Ladder& ladder, bool timed) {
  std::vector<Json> rungs;
  rungs.reserve(ladder.rungs.size());
  for (const Rung& rung : ladder.rungs) {
    rungs.push_back(Json::object({{"bits", rung.bits},
                                  {"ordinary", group_json(rung.ordinary)},
                                  {"adversarial", group_json(rung.adversarial)},
                                  {"seconds", timed ? measured(rung.seconds) : Json()}}));
  }
  return Json::object(
      {{"id", ladder.claim->id},
       {"beyond_paper", ladder.claim->beyond_paper()},
       {"bits_needed",
        Json::object({{"ordinary", value_or_null(ladder.bits_needed(&Rung::ordinary))},
                      {"adversarial", value_or_null(ladder.bits_needed(&Rung::adversarial))}})},
       {"precisions", rungs}});
}

Json mistakes_json(const Mistakes& mistakes) {
  return Json::object({{"cases", mistakes.cases},
                       {"not_finite", mistakes.not_finite},
                       {"peak_ulps", measured(mistakes.peak_ulps)},
                       {"rms_ulps", measured(mistakes.rms_ulps())},
                       {"worst", Json::object({{"input", mistakes.worst_input},
                                               {"computed", mistakes.worst_computed},
                                               {"certified", mistakes.worst_true}})},
                       {"wrong_contracts", value_or_null(mistakes.wrong_contracts)},
                       {"wrong_schedules", value_or_null(mistakes.wrong_schedules)},
                       {"false_verdicts", mistakes.false_verdicts},
                       {"false_verdicts_with_slack", mistakes.false_verdicts_with_slack}});
}

}  // namespace

std::string precision_json(const Study& study) {
  std::vector<Json> claims;
  claims.reserve(study.ladders.size());
  for (const Ladder& ladder : study.ladders) {
    claims.push_back(ladder_json(ladder, study.timed));
  }
  std::vector<Json> floats;
  floats.reserve(study.float_errors.size());
  for (const FloatErrors& errors : study.float_errors) {
    floats.push_back(Json::object({{"trial", errors.trial->id},
                                   {"claim", errors.trial->claim},
                                   {"type", errors.arithmetic->name},
                                   {"bits", errors.arithmetic->bits},
                                   {"ordinary", mistakes_json(errors.ordinary)},
                                   {"adversarial", mistakes_json(errors.adversarial)}}));
  }
  return Json::object({{"schema", 1},
                       {"version", CONSCHED_VERSION},
                       {"seed", study.verification.seed},
                       {"effort", name_of(study.verification.effort)},
                       {"claims", claims},
                       {"slack_ulps", slack_ulps},
                       {"floating_point", floats}})
      .text();
}

}  // namespace consched
