#include "consched/report/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <kainjow/mustache.hpp>
#include <set>

#include "consched/output/markup.hpp"
#include "consched/report/precision_tables.hpp"
#include "consched/report/verdict/verify_report.hpp"
#include "consched/support/error.hpp"
#include "page_sources.hpp"

namespace consched {
namespace {

// The template escapes {{name}}. It takes {{{name}}} as HTML, which never holds text from a file.
using View = kainjow::mustache::data;
using Fields = kainjow::mustache::object;
using Proofs = std::optional<std::vector<Proof>>;

template <typename Range, typename Make>
View list_view(const Range& items, Make make) {
  View list(View::type::list);
  for (const auto& item : items) {
    list.push_back(View(make(item)));
  }
  return list;
}

template <typename Range>
View text_list(const Range& texts) {
  return list_view(texts, [](const std::string& text) { return text; });
}

template <typename Number>
View number_view(Number number) {
  return std::to_string(number);
}

std::string svg_address(std::string_view svg) {
  constexpr std::string_view letters =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string address = "data:image/svg+xml;base64,";
  for (std::size_t at = 0; at < svg.size(); at += 3) {
    const std::string_view bytes = svg.substr(at, 3);
    std::size_t group = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      group = group << 8U | (i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i) {
      address += i <= bytes.size() ? letters[group >> (18 - 6 * i) & 63U] : '=';
    }
  }
  return address;
}

/// The mark says what the colour says, for grey print and for colour-blind readers.
View badge(Truth truth, const char* yes, const char* no) {
  if (truth == Truth::undecided) {
    return Fields{{"tone", "open"}, {"mark", "?"}, {"word", "undecided"}};
  }
  return truth == Truth::yes ? Fields{{"tone", "good"}, {"mark", "✓"}, {"word", yes}}
                             : Fields{{"tone", "bad"}, {"mark", "✗"}, {"word", no}};
}

std::vector<std::string> theorems_for(std::string_view id, const Proofs& proofs) {
  std::vector<std::string> theorems;
  for (const Proof& proof : proofs.value_or(std::vector<Proof>())) {
    if (proof.claim == id) {
      theorems.push_back(proof.theorem);
    }
  }
  return theorems;
}

View proof_view(std::string_view id, const Proofs& proofs) {
  const std::vector<std::string> theorems = theorems_for(id, proofs);
  return Fields{{"badge", badge(truth(proofs && is_proved(id, *proofs)), "proved", "not proved")},
                {"theorems", text_list(theorems)}};
}

std::string relation_html(Relation relation) {
  if (relation == Relation::at_most || relation == Relation::at_least) {
    return relation == Relation::at_most ? "≤" : "≥";
  }
  return markup_text(symbol_of(relation));
}

View claim_view(const ClaimResult& result, const Proofs& proofs) {
  const Claim& claim = *result.claim;
  const Verdict& closest = result.closest.verdict;
  Fields fields{
      {"id", std::string(claim.id)},
      {"label", claim_label(claim)},
      {"reference", std::string(claim.beyond_paper() ? "beyond the paper" : claim.reference)},
      {"statement", typeset_html(claim.statement)},
      {"proof", proof_view(claim.id, proofs)},
      {"badge", badge(result.holds, "holds", result.not_tight() ? "holds, not tight" : "violated")},
      {"instances", number_view(result.instances)},
      {"extremal", number_view(result.extremal)},
      {"margin", margin_text(closest, 3)},
      {"value", side_text(closest.value, 8)},
      {"relation", relation_html(closest.relation)},
      {"bound", side_text(closest.bound, 8)},
      {"instance", instance_sketch(result.closest.instance)}};
  if (result.failure) {
    fields.emplace("failure", Fields{{"step", typeset_html(result.failure->verdict.failed)},
                                     {"replay", replay_command(claim, result.failure->instance)}});
  }
  return fields;
}

View erratum_view(const Erratum& erratum, const Proofs& proofs) {
  return Fields{{"id", std::string(erratum.id)},
                {"reference", std::string(erratum.reference)},
                {"printed", typeset_html(erratum.as_printed)},
                {"counterexample", typeset_html(erratum.counterexample)},
                {"correction", typeset_html(erratum.correction)},
                {"badge", badge(truth(erratum.confirmed), "confirmed", "not confirmed")},
                {"proof", proof_view(erratum.id, proofs)}};
}

View proofs_view(const Verification& verification, const std::vector<Proof>& proofs) {
  std::set<std::string> assumptions;
  std::vector<Proof> others;
  for (const Proof& proof : proofs) {
    assumptions.insert(proof.assumptions.begin(), proof.assumptions.end());
    if (std::ranges::count(all_claims(), proof.claim, &Claim::id) == 0 &&
        std::ranges::count(verification.errata, proof.claim, &Erratum::id) == 0) {
      others.push_back(proof);
    }
  }
  const auto proved = [&](const Claim& claim) { return is_proved(claim.id, proofs); };
  return Fields{{"proved", number_view(std::ranges::count_if(all_claims(), proved))},
                {"assumptions", text_list(assumptions)},
                {"has_others", !others.empty()},
                {"others", list_view(others, [](const Proof& proof) {
                   return Fields{{"subject", proof.claim}, {"theorem", proof.theorem}};
                 })}};
}

View table_view(const HtmlTable& table) {
  return Fields{{"caption", table.caption},
                {"heads", text_list(table.heads)},
                {"rows", list_view(table.rows, [](const std::vector<std::string>& row) {
                   return Fields{{"head", row.front()},
                                 {"cells", text_list(std::span(row).subspan(1))}};
                 })}};
}

View trials_view(std::span<const FloatErrors> all) {
  View trials(View::type::list);
  const std::size_t types = arithmetics().size();
  for (std::size_t first = 0; first < all.size(); first += types) {
    trials.push_back(Fields{{"table", table_view(trial_table(all.subspan(first, types)))},
                            {"worst", text_list(worst_input_lines(all.subspan(first, types)))}});
  }
  return trials;
}

View finding_view(const Finding& finding) {
  return Fields{{"id", finding.id},
                {"figure", finding.figure},
                {"paper", typeset_html(finding.paper)},
                {"test", typeset_html(finding.test)},
                {"ours", typeset_html(finding.ours)},
                {"missed", finding.reproduced != Truth::yes},
                {"badge", badge(finding.reproduced, "reproduced", "not reproduced")}};
}

View figures_view(const std::vector<Figure>& figures,
                  const std::map<std::string, Drawing>& drawings) {
  return list_view(figures, [&](const Figure& figure) {
    const Drawing& drawing = drawings.at(figure.name);
    return Fields{{"name", figure.name},
                  {"in_paper", figure.in_paper > 0 ? number_view(figure.in_paper) : View(false)},
                  {"description",
                   fmt::format("{}. {} against {}.", figure.title, figure.y_label, figure.x_label)},
                  {"caption", typeset_html(figure.caption)},
                  {"wide", svg_address(drawing.wide)},
                  {"narrow", svg_address(drawing.narrow)}};
  });
}

std::string most_bits_needed(const std::vector<Ladder>& ladders, RungGroup Rung::* kind) {
  Bits most = 0;
  for (const Ladder& ladder : ladders) {
    const std::optional<Bits> needed = ladder.bits_needed(kind);
    if (!needed) {
      return fmt::format("more than {}", ladder_bits.back());
    }
    most = std::max(most, *needed);
  }
  return std::to_string(most);
}

View summary_view(const Study& study) {
  const Verification& verification = study.verification;
  std::size_t instances = 0;
  for (const ClaimResult& result : verification.claims) {
    instances += result.instances;
  }
  Mistakes ordinary;
  Mistakes adversarial;
  for (const FloatErrors& errors : study.float_errors) {
    if (errors.arithmetic->name == "double") {
      ordinary.absorb(errors.ordinary);
      adversarial.absorb(errors.adversarial);
    }
  }
  const auto& claims = verification.claims;
  const auto holds = [](const ClaimResult& result) {
    return result.holds == Truth::yes || result.not_tight();
  };
  std::vector<std::string> corrected;
  for (const ClaimResult& result : claims) {
    const std::string_view reference = result.claim->reference;
    if (holds(result) && reference.ends_with(", corrected")) {
      corrected.emplace_back(reference.substr(0, reference.find(',')));
    }
  }
  return Fields{{"claims", number_view(claims.size())},
                {"holding", number_view(std::ranges::count_if(claims, holds))},
                {"corrected", text_list(corrected)},
                {"instances", number_view(instances)},
                {"errata", number_view(verification.errata.size())},
                {"confirmed",
                 number_view(std::ranges::count(verification.errata, true, &Erratum::confirmed))},
                {"ordinary_bits", most_bits_needed(study.ladders, &Rung::ordinary)},
                {"adversarial_bits", most_bits_needed(study.ladders, &Rung::adversarial)},
                {"cases", number_view(ordinary.cases)},
                {"ordinary_false", number_view(ordinary.false_verdicts_with_slack)},
                {"adversarial_false", number_view(adversarial.false_verdicts_with_slack)},
                {"statements", number_view(study.findings.size())},
                {"reproduced", number_view(std::ranges::count(study.findings, Truth::yes,
                                                              &Finding::reproduced))}};
}

View partial(std::string_view source) {
  return kainjow::mustache::partial([source] { return std::string(source); });
}

}  // namespace

std::string report_page(const Study& study, const std::map<std::string, Drawing>& drawings,
                        const Proofs& proofs, std::string_view version) {
  const Verification& verification = study.verification;
  const View view = Fields{
      {"version", std::string(version)},
      {"seed", number_view(verification.seed)},
      {"effort", std::string(name_of(verification.effort))},
      {"quick", verification.effort == Effort::quick},
      {"slack", number_view(slack_ulps)},
      {"summary", summary_view(study)},
      {"proofs", proofs ? proofs_view(verification, *proofs) : View(false)},
      {"claims", list_view(verification.claims, [&](auto& c) { return claim_view(c, proofs); })},
      {"errata", list_view(verification.errata, [&](auto& e) { return erratum_view(e, proofs); })},
      {"ladder_tables", list_view(ladder_tables(study.ladders, study.timed), table_view)},
      {"float_summary", table_view(float_summary_table(study.float_errors))},
      {"trials", trials_view(study.float_errors)},
      {"precision_figures", figures_view(study.precision_figures, drawings)},
      {"findings", list_view(study.findings, finding_view)},
      {"experiment_figures", figures_view(study.experiment_figures, drawings)},
      {"style", std::string(page_source_style)},
      {"badge_part", partial(page_source_badge)},
      {"proof_part", partial(page_source_proof)},
      {"table_part", partial(page_source_table)},
      {"figure_part", partial(page_source_figure)}};
  kainjow::mustache::mustache page{std::string(page_source_index)};
  std::string html = page.render(view);
  if (!page.is_valid()) {
    throw OutputError("the page's template is broken: " + page.error_message());
  }
  return html;
}

}  // namespace consched
