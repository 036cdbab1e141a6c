#include <fmt/format.h>

#include "consched/output/junit.hpp"
#include "consched/report/verdict/verify_report.hpp"

namespace consched {

std::string verification_junit(const Verification& verification, int digits) {
  TestSuite claims{"claims"};
  if (!verification.replayed) {
    claims.properties = {{"seed", std::to_string(verification.seed)},
                         {"effort", std::string(name_of(verification.effort))}};
  }
  for (const ClaimResult& result : verification.claims) {
    claims.cases.push_back(
        {std::string(result.claim->id), TestCase::outcome_of(result.holds),
         result.failure ? fmt::format("{}: {}", result.status(), result.failure->verdict.failed)
                        : "",
         claim_result_text(result, digits)});
  }
  // An erratum never fails the run, so one that is not confirmed counts as skipped.
  TestSuite errata{"errata"};
  for (const Erratum& erratum : verification.errata) {
    errata.cases.push_back(
        {std::string(erratum.id),
         erratum.confirmed ? TestCase::Outcome::passed : TestCase::Outcome::skipped,
         erratum.confirmed ? "" : "not confirmed", erratum.counterexample});
  }
  return junit_document("consched verify", {claims, errata});
}

}  // namespace consched
