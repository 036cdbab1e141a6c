#include "consched/claims/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "cli/frame/command.hpp"
#include "cli/frame/output_options.hpp"
#include "cli/frame/progress.hpp"
#include "consched/input/expression.hpp"
#include "consched/output/output.hpp"
#include "consched/report/verdict/verify_report.hpp"

namespace consched::cli {
namespace {

/// The claims and errata that were named, each once.
VerifyRequest named_in(const Arguments& arguments) {
  VerifyRequest request;
  std::vector<std::string> errata;
  for (const Erratum& erratum : run_errata()) {
    errata.emplace_back(erratum.id);
  }
  for (const std::string& name : arguments.all("CLAIM")) {
    if (std::ranges::count(errata, name) == 0) {
      if (const Claim* claim = &find_claim(name, errata);
          std::ranges::count(request.claims, claim) == 0) {
        request.claims.push_back(claim);
      }
    } else if (std::ranges::count(request.errata, name) == 0) {
      request.errata.push_back(name);
    }
  }
  return request;
}

std::vector<const Claim*> named_claims(const Arguments& arguments, const char* option) {
  VerifyRequest request = named_in(arguments);
  if (!request.errata.empty()) {
    throw InputError(
        fmt::format("{} is an erratum, which has one counterexample and no instances; "
                    "run it without {}",
                    request.errata.front(), option));
  }
  return std::move(request.claims);
}

void list_claims(const Arguments& arguments) {
  for (const char* other : {"--instance", "--effort", "--seed", "--summary"}) {
    arguments.refuse_together("--list", other, "a list checks nothing");
  }
  if (output_format(arguments) == "junit") {
    throw InputError("--list and --format junit do not go together: a list checks nothing");
  }
  std::vector<const Claim*> claims = named_claims(arguments, "--list");
  if (claims.empty()) {
    for (const Claim& claim : all_claims()) {
      claims.push_back(&claim);
    }
  }
  write_standard_output(output_format(arguments) == "json" ? claim_list_json(claims)
                                                           : claim_list_text(claims));
}

Verification swept(const Arguments& arguments) {
  VerifyRequest request = named_in(arguments);
  request.effort = effort_named(arguments.text("--effort", "full"));
  request.search = arguments.has("--summary") && request.effort != Effort::quick;
  request.seed = static_cast<std::uint64_t>(
      arguments.integer("--seed", 0, std::numeric_limits<long>::max(), 1));
  return verify(
      request, (request.effort == Effort::deep ? logged_progress : terminal_progress)("verifying"));
}

Verification replayed(const Arguments& arguments) {
  for (const char* other : {"--effort", "--seed"}) {
    arguments.refuse_together("--instance", other, "one given instance needs no sweep");
  }
  const std::vector<const Claim*> claims = named_claims(arguments, "--instance");
  if (claims.size() != 1) {
    throw InputError("--instance needs exactly one CLAIM");
  }
  return about_option("--instance", [&] {
    return verify_instance(*claims.front(),
                           parse_instance(arguments.text("--instance"), parse_advice));
  });
}

Exit run_verify(const Arguments& arguments) {
  const int digits = output_digits(arguments);
  if (arguments.has("--list")) {
    list_claims(arguments);
    return Exit::done;
  }
  const Verification result = arguments.has("--instance") ? replayed(arguments) : swept(arguments);
  const std::string format = output_format(arguments);
  if (format == "junit") {
    write_standard_output(verification_junit(result, digits));
  } else if (format == "json") {
    write_standard_output(verification_json(result, digits));
  } else {
    write_standard_output(arguments.has("--summary") ? verification_summary(result, digits)
                                                     : verification_text(result, digits));
  }
  return exit_for(result.holds());
}

}  // namespace

Command verify_command() {
  return {
      "verify", "Check the paper's claims on extremal and seeded instances",
      "consched verify portfolio-upper --effort deep",
      Options{{.name = "CLAIM",
               .help = "A claim or an erratum, by its id or as in thm3 (default all)",
               .repeatable = true},
              {"--effort",
               "EFFORT",
               "25, 300 or 5000 seeded instances a claim; deep also searches (default full)",
               {"quick", "full", "deep"}},
              {"--seed", "N", "The seed of the sweep and the search (default 1)"},
              {"--instance", "TEXT", "Check one instance alone, as in 'n=4; advice=points(3,5,7)'"},
              {"--summary", "", "Search too, and print one table of what is checked and proved"},
              {"--list", "", "List the claims and the fields of their instances"}} +
          output_options({"text", "json", "junit"}),
      run_verify};
}

}  // namespace consched::cli
