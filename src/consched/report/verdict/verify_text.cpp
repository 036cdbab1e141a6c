#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "consched/number/parse.hpp"
#include "consched/output/number_text.hpp"
#include "consched/output/table.hpp"
#include "consched/report/proofs.hpp"
#include "consched/report/verdict/verify_report.hpp"

namespace consched {
namespace {

constexpr std::size_t verify_line_width = 100;
constexpr std::size_t verify_indent = 12;

std::string labelled_line(std::string_view label, std::string_view text) {
  return fmt::format("  {:{}}{}\n", label, verify_indent - 2, text);
}

std::string labelled_paragraph(std::string_view label, std::string_view text) {
  std::istringstream words{std::string(text)};
  std::string result;
  std::string line;
  for (std::string word; words >> word;) {
    if (!line.empty() && verify_indent + line.size() + word.size() >= verify_line_width) {
      result += labelled_line(result.empty() ? label : "", line);
      line.clear();
    }
    line += (line.empty() ? "" : " ") + word;
  }
  return result + labelled_line(result.empty() ? label : "", line);
}

std::string sides_text(const Verdict& verdict, int digits) {
  return fmt::format("{} {} {}", side_text(verdict.value, digits), symbol_of(verdict.relation),
                     side_text(verdict.bound, digits));
}

std::string counted_noun(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string claim_title(const Claim& claim) {
  return fmt::format("{} ({})", claim.id,
                     claim.beyond_paper() ? "beyond the paper" : claim.reference);
}

std::string erratum_text(const Erratum& erratum) {
  return fmt::format("{} ({}): {}\n", erratum.id, erratum.reference,
                     erratum.confirmed ? "confirmed" : "NOT confirmed") +
         labelled_paragraph("printed", erratum.as_printed) +
         labelled_paragraph("but", erratum.counterexample) +
         labelled_paragraph("so", erratum.correction);
}

std::string_view outcome_text(const ClaimResult& result) {
  return result.not_tight() ? "holds but is not tight" : result.status();
}

/// "Thm 3" for "Theorem 3".
std::string short_reference(std::string_view reference) {
  std::string text(reference);
  for (const auto& [word, shorter] : {std::pair<std::string_view, const char*>("Theorem", "Thm"),
                                      {"Proposition", "Prop"},
                                      {"Corollary", "Cor"}}) {
    if (text.starts_with(word)) {
      text.replace(0, word.size(), shorter);
    }
  }
  return text;
}

std::string searched_text(const ClaimResult& result, int digits) {
  const auto closest = std::ranges::min_element(result.searches, {}, [](const Approach& approach) {
    return approach.closest.verdict.margin.approximate();
  });
  return closest == result.searches.end() ? "not run"
                                          : margin_text(closest->closest.verdict, digits);
}

/// A further theorem takes a further line.
void add_summary_rows(std::vector<TextRow>& rows, TextRow row, std::string_view not_covered) {
  const std::vector<std::string> theorems = theorems_of(row[1]);
  row.push_back(theorems.empty() ? "none" : theorems.front());
  row.emplace_back(not_covered.empty() ? "-" : not_covered);
  rows.push_back(std::move(row));
  for (std::size_t i = 1; i < theorems.size(); ++i) {
    rows.push_back({"", "", "", "", theorems[i]});
  }
}

std::string closing_line(const Verification& verification) {
  const auto count = [&](Truth holds) {
    return std::ranges::count(verification.claims, holds, &ClaimResult::holds);
  };
  std::size_t instances = 0;
  for (const ClaimResult& result : verification.claims) {
    instances += result.instances;
  }
  const std::string sweep =
      verification.replayed
          ? ""
          : fmt::format(" (effort {}, seed {})", name_of(verification.effort), verification.seed);
  if (verification.claims.empty()) {
    return fmt::format("{} of {} confirmed.\n",
                       std::ranges::count(verification.errata, true, &Erratum::confirmed),
                       counted_noun(verification.errata.size(), "slip"));
  }
  const auto loose = std::ranges::count_if(verification.claims, &ClaimResult::not_tight);
  return fmt::format("{} checked on {}{}: {} held{}, {} violated, {} undecided.\n",
                     counted_noun(verification.claims.size(), "claim"),
                     counted_noun(instances, "instance"), sweep, count(Truth::yes) + loose,
                     loose > 0 ? fmt::format(" ({} not tight)", loose) : "",
                     count(Truth::no) - loose, count(Truth::undecided));
}

}  // namespace

std::string instance_sketch(Instance instance) {
  constexpr std::size_t room = verify_line_width - verify_indent;
  constexpr std::size_t longest_number = 14;
  instance.within.reset();
  const std::string whole = instance_text(instance);
  std::string sketch;
  for (std::size_t at = 0; at < whole.size() && sketch.size() <= room;) {
    const std::size_t end =
        std::clamp(whole.find_first_not_of("0123456789./e-", at), at + 1, whole.size());
    const std::string_view token = std::string_view(whole).substr(at, end - at);
    const bool cut = token.size() > longest_number && token.size() < most_number_digits / 4;
    const auto number = cut ? try_parse_rational(token) : std::nullopt;
    sketch += number ? number_text(*number, 6) : std::string(token);
    at = end;
  }
  return sketch.size() <= room ? sketch : sketch.substr(0, room - 4) + " ...";
}

std::string margin_text(const Verdict& verdict, int digits) {
  return number_text(verdict.margin, std::min(digits, 3));
}

// An extremal value lies 2^-200 from a round one, so its first digits need that many bits.
std::string side_text(const Real& side, int digits) {
  const auto finely = [side](Bits bits) { return side.enclose(bits + 256); };
  return number_text(side.rational() ? side : Real::from_recipe(finely), digits);
}

std::string claim_result_text(const ClaimResult& result, int digits) {
  const Claim& claim = *result.claim;
  std::string text = fmt::format("{}: {}, checked on {}\n", claim_title(claim),
                                 outcome_text(result), counted_noun(result.instances, "instance"));
  text += labelled_paragraph("claim", claim.statement);
  if (result.failure) {
    const Verdict& verdict = result.failure->verdict;
    return text +
           (result.not_tight()
                ? labelled_line("witness", "its margin is above what the field within allows")
                : labelled_paragraph(result.holds == Truth::no ? "false" : "open",
                                     verdict.failed)) +
           labelled_line("bound", sides_text(verdict, digits)) +
           labelled_line("margin", margin_text(verdict, digits)) +
           labelled_line("instance", instance_text(result.failure->instance)) +
           labelled_line("replay", replay_command(claim, result.failure->instance));
  }
  text += labelled_line("closest", sides_text(result.closest.verdict, digits));
  text += labelled_line("at", instance_sketch(result.closest.instance));
  std::string margin = margin_text(result.closest.verdict, digits);
  if (result.loosest_witness && result.instances > 1) {
    margin += "; the largest among the witnesses of tightness is " +
              margin_text(result.loosest_witness->verdict, digits);
  }
  text += labelled_line("margin", margin);
  for (const Approach& approach : result.searches) {
    text += labelled_line(
        "search",
        fmt::format("{}margin {} after {}",
                    claim.largest_search > 1 ? fmt::format("size {}: ", approach.size) : "",
                    margin_text(approach.closest.verdict, digits),
                    counted_noun(approach.evaluations, "evaluation")));
  }
  return text;
}

std::string verification_text(const Verification& verification, int digits) {
  std::string text;
  for (const ClaimResult& result : verification.claims) {
    text += claim_result_text(result, digits) + "\n";
  }
  if (!verification.errata.empty()) {
    text +=
        "Slips in the paper, each shown by running a counterexample. They do not fail the run.\n\n";
  }
  for (const Erratum& erratum : verification.errata) {
    text += erratum_text(erratum) + "\n";
  }
  return text + closing_line(verification);
}

std::string verification_summary(const Verification& verification, int digits) {
  std::vector<TextRow> rows{
      {"Paper", "Claim", "Checked", "Searched", "Coq theorem", "Not covered"}};
  for (const ClaimResult& result : verification.claims) {
    const Claim& claim = *result.claim;
    add_summary_rows(
        rows,
        {claim.beyond_paper() ? "beyond it" : short_reference(claim.reference),
         std::string(claim.id), fmt::format("{} ({})", outcome_text(result), result.instances),
         searched_text(result, digits)},
        claim.not_covered);
  }
  for (const Erratum& erratum : verification.errata) {
    add_summary_rows(rows,
                     {"erratum", std::string(erratum.id),
                      erratum.confirmed ? "confirmed" : "NOT confirmed", "-"},
                     "");
  }
  return aligned_table(rows) +
         "\nChecked: the outcome on that many instances. Searched: the least margin to the bound "
         "that a "
         "search\nfor a counterexample found. Coq was not run now: the theorems are in "
         "proofs-check/theory/Statements.v.\n" +
         closing_line(verification);
}

std::string claim_list_text(const std::vector<const Claim*>& claims) {
  std::string text;
  for (const Claim* claim : claims) {
    std::vector<std::string> fields(claim->required.begin(), claim->required.end());
    for (const std::string_view field : claim->optional) {
      fields.push_back(fmt::format("[{}]", field));
    }
    text += claim_title(*claim) + "\n" + labelled_paragraph("claim", claim->statement) +
            labelled_line("fields", fmt::format("{}", fmt::join(fields, ", ")));
  }
  return text;
}

}  // namespace consched
