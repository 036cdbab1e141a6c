#include <fmt/format.h>

#include <algorithm>

#include "consched/output/markup.hpp"
#include "consched/report/verdict/verify_report.hpp"

namespace consched {
namespace {

std::string junit_case(std::string_view suite, std::string_view name, std::string_view element,
                       std::string_view message, std::string_view body) {
  const std::string attribute =
      message.empty() ? "" : fmt::format(" message=\"{}\"", markup_text(message));
  return fmt::format(
      "    <testcase classname=\"consched.{0}\" name=\"{1}\">\n"
      "      <{2}{3}>{4}</{2}>\n"
      "    </testcase>\n",
      suite, name, element, attribute, markup_text(body));
}

std::string junit_claims(const Verification& verification, int digits) {
  std::string xml = fmt::format(
      "  <testsuite name=\"claims\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"0\">\n",
      verification.claims.size(),
      std::ranges::count(verification.claims, Truth::no, &ClaimResult::holds),
      std::ranges::count(verification.claims, Truth::undecided, &ClaimResult::holds));
  if (!verification.replayed) {
    xml += fmt::format(
        "    <properties>\n"
        "      <property name=\"seed\" value=\"{}\"/>\n"
        "      <property name=\"effort\" value=\"{}\"/>\n"
        "    </properties>\n",
        verification.seed, name_of(verification.effort));
  }
  for (const ClaimResult& result : verification.claims) {
    const std::string body = claim_result_text(result, digits);
    if (result.failure) {
      xml += junit_case(
          "claims", result.claim->id, result.holds == Truth::no ? "failure" : "error",
          fmt::format("{}: {}", status_name(result.holds), result.failure->verdict.failed), body);
    } else {
      xml += junit_case("claims", result.claim->id, "system-out", "", body);
    }
  }
  return xml + "  </testsuite>\n";
}

/// An erratum never fails the run, so one that is not confirmed counts as skipped.
std::string junit_errata(const std::vector<Erratum>& errata) {
  if (errata.empty()) {
    return "";
  }
  std::string xml = fmt::format(
      "  <testsuite name=\"errata\" tests=\"{}\" failures=\"0\" errors=\"0\" skipped=\"{}\">\n",
      errata.size(), std::ranges::count(errata, false, &Erratum::confirmed));
  for (const Erratum& erratum : errata) {
    xml += junit_case("errata", erratum.id, erratum.confirmed ? "system-out" : "skipped",
                      erratum.confirmed ? "" : "not confirmed", erratum.counterexample);
  }
  return xml + "  </testsuite>\n";
}

}  // namespace

std::string verification_junit(const Verification& verification, int digits) {
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"consched verify\">\n" +
         junit_claims(verification, digits) + junit_errata(verification.errata) + "</testsuites>\n";
}

}  // namespace consched
