#include "consched/report/precision_tables.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "consched/output/markup.hpp"

namespace consched {
namespace {

struct InputKind {
  std::string_view name;
  Mistakes FloatErrors::* mistakes;
};

constexpr std::array<InputKind, 2> input_kinds{
    {{"ordinary", &FloatErrors::ordinary}, {"adversarial", &FloatErrors::adversarial}}};

std::string paired(const std::string& ordinary, const std::string& adversarial) {
  return fmt::format("<span>{}</span> <em>{}</em>", ordinary, adversarial);
}

std::string share_html(const RungGroup& group) {
  // Rounded up, so that only none at all shows as 0.
  return fmt::format("{}%", (100 * group.undecided + group.instances() - 1) / group.instances());
}

std::string width_html(const Width& width) {
  if (!width || width->sign() == 0) {
    return width ? "0" : "∞";
  }
  const long exponent = -octave(1 / *width);
  return fmt::format("2<sup>{}{}</sup>", exponent < 0 ? "−" : "", std::abs(exponent));
}

std::string needed_html(const std::optional<Bits>& bits) {
  return bits ? std::to_string(*bits) : "more";
}

std::string ulps_html(double ulps) {
  if (ulps < 99999.5) {
    return fmt::format("{:.{}f}", ulps, ulps < 99.95 ? 1 : 0);
  }
  const std::string text = fmt::format("{:.0e}", ulps);
  const std::size_t mark = text.find('e');
  return fmt::format("{}·10<sup>{}</sup>", text.substr(0, mark), std::stoi(text.substr(mark + 1)));
}

std::string count_html(const std::optional<std::size_t>& count) {
  if (!count) {
    return "–";
  }
  return *count == 0 ? "0" : fmt::format("<b>{}</b>", *count);
}

std::string row_name(const Arithmetic& arithmetic, const InputKind& kind) {
  return fmt::format("{}, {}", arithmetic.name, kind.name);
}

void append_counts(const Mistakes& mistakes, std::vector<std::string>& row) {
  row.insert(row.end(),
             {count_html(mistakes.wrong_contracts), count_html(mistakes.wrong_schedules),
              count_html(mistakes.false_verdicts), count_html(mistakes.false_verdicts_with_slack)});
}

std::vector<std::string> with_count_heads(std::vector<std::string> heads) {
  heads.insert(heads.end(), {"Wrong con&shy;tracts", "Wrong sched&shy;ules", "False ver&shy;dicts",
                             "… with slack"});
  return heads;
}

}  // namespace

std::string claim_label(const Claim& claim) {
  return markup_text(claim.id) + (claim.beyond_paper() ? "&nbsp;†" : "");
}

std::vector<HtmlTable> ladder_tables(const std::vector<Ladder>& ladders, bool timed) {
  std::vector<std::string> heads{"Bits"};
  for (const Bits bits : ladder_bits) {
    heads.push_back(std::to_string(bits));
  }
  HtmlTable undecided{"The share left undecided, ordinary and <em>adversarial</em>", heads};
  HtmlTable widths{"The widest enclosure, ordinary and <em>adversarial</em>", heads};
  HtmlTable times{"Processor time for each instance, in milliseconds", heads};
  undecided.heads.emplace_back("Bits needed");
  times.heads.emplace_back("In&shy;stances");
  for (const Ladder& ladder : ladders) {
    for (HtmlTable* table : {&undecided, &widths, &times}) {
      table->rows.push_back({claim_label(*ladder.claim)});
    }
    for (const Rung& rung : ladder.rungs) {
      const auto count =
          static_cast<double>(rung.ordinary.instances() + rung.adversarial.instances());
      undecided.rows.back().push_back(
          paired(share_html(rung.ordinary), share_html(rung.adversarial)));
      widths.rows.back().push_back(
          paired(width_html(rung.ordinary.widest()), width_html(rung.adversarial.widest())));
      times.rows.back().push_back(fmt::format("{:.2f}", 1000 * rung.seconds / count));
    }
    undecided.rows.back().push_back(paired(needed_html(ladder.bits_needed(&Rung::ordinary)),
                                           needed_html(ladder.bits_needed(&Rung::adversarial))));
    times.rows.back().push_back(paired(std::to_string(ladder.rungs[0].ordinary.instances()),
                                       std::to_string(ladder.rungs[0].adversarial.instances())));
  }
  return timed ? std::vector{undecided, widths, times} : std::vector{undecided, widths};
}

HtmlTable float_summary_table(const std::vector<FloatErrors>& all) {
  HtmlTable table{"All trials together", with_count_heads({"Type and inputs", "Cases"})};
  for (const InputKind& kind : input_kinds) {
    for (const Arithmetic& arithmetic : arithmetics()) {
      Mistakes total;
      for (const FloatErrors& errors : all) {
        if (errors.arithmetic == &arithmetic) {
          total.absorb(errors.*kind.mistakes);
        }
      }
      table.rows.push_back({row_name(arithmetic, kind), std::to_string(total.cases)});
      append_counts(total, table.rows.back());
    }
  }
  return table;
}

HtmlTable trial_table(std::span<const FloatErrors> entries) {
  const Trial& trial = *entries.front().trial;
  HtmlTable table{fmt::format("{}: {}<small>Ordinary: {}. Adversarial: {}.</small>",
                              claim_label(find_claim(trial.claim)), typeset_html(trial.computes),
                              typeset_html(trial.ordinary), typeset_html(trial.adversarial)),
                  with_count_heads({"Type and inputs", "Peak ulps", "RMS ulps"})};
  for (const InputKind& kind : input_kinds) {
    for (const FloatErrors& errors : entries) {
      const Mistakes& mistakes = errors.*kind.mistakes;
      table.rows.push_back({row_name(*errors.arithmetic, kind), ulps_html(mistakes.peak_ulps),
                            ulps_html(mistakes.rms_ulps())});
      if (mistakes.not_finite > 0) {
        table.rows.back().front() +=
            fmt::format(" <small>{} not finite</small>", mistakes.not_finite);
      }
      append_counts(mistakes, table.rows.back());
    }
  }
  return table;
}

std::vector<std::string> worst_input_lines(std::span<const FloatErrors> entries) {
  std::vector<std::string> lines;
  for (const InputKind& kind : input_kinds) {
    for (const FloatErrors& errors : entries) {
      const Mistakes& mistakes = errors.*kind.mistakes;
      lines.push_back(fmt::format("<b>{}:</b> {} gives {}, for {}.",
                                  row_name(*errors.arithmetic, kind),
                                  typeset_html(mistakes.worst_input),
                                  markup_text(mistakes.worst_computed), mistakes.worst_true));
    }
  }
  return lines;
}

}  // namespace consched
