#include "consched/output/json.hpp"
#include "consched/report/proofs.hpp"
#include "consched/report/verdict/verify_report.hpp"

namespace consched {
namespace {

Json theorems_json(std::string_view id) {
  const std::vector<std::string> names = theorems_of(id);
  return std::vector<Json>(names.begin(), names.end());
}

Json described_claim(const Claim& claim) {
  return Json::object(
      {{"id", claim.id},
       {"reference", claim.beyond_paper() ? Json() : Json(claim.reference)},
       {"beyond_paper", claim.beyond_paper()},
       {"statement", claim.statement},
       {"theorems", theorems_json(claim.id)},
       {"not_covered", claim.not_covered.empty() ? Json() : Json(claim.not_covered)}});
}

Json checked_json(const Checked& checked, int digits) {
  return Json::object({{"instance", instance_text(checked.instance)},
                       {"value", Json::number(checked.verdict.value, digits)},
                       {"relation", symbol_of(checked.verdict.relation)},
                       {"bound", Json::number(checked.verdict.bound, digits)},
                       {"margin", Json::number(checked.verdict.margin, digits)}});
}

Json claim_result_json(const ClaimResult& result, int digits) {
  Json json = described_claim(*result.claim);
  json.set("status", result.status())
      .set("instances", result.instances)
      .set("closest", checked_json(result.closest, digits));
  if (result.loosest_witness) {
    json.set("tightness", checked_json(*result.loosest_witness, digits));
  }
  if (result.failure) {
    json.set(result.not_tight()          ? "not_tight"
             : result.holds == Truth::no ? "counterexample"
                                         : "undecided",
             checked_json(*result.failure, digits)
                 .set("step", result.failure->verdict.failed)
                 .set("replay", replay_command(*result.claim, result.failure->instance)));
  }
  std::vector<Json> searches;
  searches.reserve(result.searches.size());
  for (const Approach& approach : result.searches) {
    searches.push_back(checked_json(approach.closest, digits)
                           .set("size", approach.size)
                           .set("evaluations", approach.evaluations));
  }
  if (!searches.empty()) {
    json.set("searches", searches);
  }
  return json;
}

}  // namespace

std::string verification_json(const Verification& verification, int digits) {
  std::vector<Json> claims;
  claims.reserve(verification.claims.size());
  for (const ClaimResult& result : verification.claims) {
    claims.push_back(claim_result_json(result, digits));
  }
  std::vector<Json> errata;
  errata.reserve(verification.errata.size());
  for (const Erratum& erratum : verification.errata) {
    errata.push_back(Json::object({{"id", erratum.id},
                                   {"confirmed", erratum.confirmed},
                                   {"as_printed", erratum.as_printed},
                                   {"correction", erratum.correction},
                                   {"counterexample", erratum.counterexample},
                                   {"theorems", theorems_json(erratum.id)}}));
  }
  const bool swept = !verification.replayed;
  return Json::object({{"schema", 1},
                       {"version", CONSCHED_VERSION},
                       {"seed", swept ? Json(verification.seed) : Json()},
                       {"effort", swept ? Json(name_of(verification.effort)) : Json()},
                       {"claims", claims},
                       {"errata", errata}})
      .text();
}

std::string claim_list_json(const std::vector<const Claim*>& claims) {
  std::vector<Json> described;
  described.reserve(claims.size());
  for (const Claim* claim : claims) {
    described.push_back(described_claim(*claim));
  }
  return Json::object({{"schema", 1}, {"version", CONSCHED_VERSION}, {"claims", described}}).text();
}

}  // namespace consched
