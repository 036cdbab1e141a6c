#include <fmt/format.h>

#include <algorithm>

#include "consched/number/print.hpp"
#include "consched/output/assessment.hpp"
#include "consched/output/number_text.hpp"

namespace consched {
namespace {

using TextRow = std::vector<std::string>;

std::string aligned_table(const std::vector<TextRow>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const TextRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], row[i].size());
    }
  }
  std::string text;
  for (const TextRow& row : rows) {
    text += "  ";
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      text += fmt::format("{:<{}}", row[i], widths[i] + 3);
    }
    text += row.back() + "\n";
  }
  return text;
}

std::string_view meaning_of(Objective objective) {
  if (objective == Objective::expected) {
    return "mean interruption time over mean profit";
  }
  return objective == Objective::worst ? "the largest ratio of an advised time to its profit"
                                       : "the mean ratio of an advised time to its profit";
}

std::string rough(const Rational& value) { return to_decimal(value, 4, Rounding::nearest); }

std::string chance_text(const Real& chance) {
  const Rational most = chance.enclose(64).upper();
  return most < fraction(1, 1000000)
             ? "under 0.0001%"
             : "about " + to_decimal(100 * most, 2, Rounding::nearest) + "%";
}

class AssessmentText {
 public:
  AssessmentText(const Assessment& assessment, int digits, int detail)
      : of_(&assessment), digits_(digits), detail_(detail) {
    line("Advice", assessment.advice.description);
    for (const std::string& text : times_text(assessment.advice, detail)) {
      line("", text);
    }
    line("Objective",
         fmt::format("{}: {}", name_of(assessment.objective), meaning_of(assessment.objective)));
    add_schedule();
    add_ratios();
    if (const auto& tolerance = assessment.tolerance) {
      add_tolerance(*tolerance);
    }
    if (const auto& planned = assessment.planned) {
      add_comparisons(*planned);
    }
    add_tolerances();
    add_front();
    for (const Assessment::Limit& limit : assessment.limits) {
      const char* missed = limit.met == Truth::no ? "EXCEEDED" : "UNDECIDED";
      line("Limit", fmt::format("{} at most {}: {}", limit.quantity, to_exact_text(limit.most),
                                limit.met == Truth::yes ? "met" : missed));
    }
  }

  const std::string& text() const { return text_; }

 private:
  void line(std::string_view label, std::string_view value) {
    text_ += fmt::format("{:<16}{}\n", label, value);
  }

  std::string brief(const Real& value) const { return number_text(value, detail_); }
  std::string unit() const { return of_->advice.in_seconds ? " s" : ""; }
  std::string time(const Real& value) const {
    return number_text(value, detail_ == digits_ ? digits_ : 12) + unit();
  }

  std::string choice(const Assessment::Planned& planned) const {
    const std::string gap = to_decimal(planned.gap, 2, Rounding::up);
    if (const auto& member = planned.member) {
      return fmt::format("X({0}/{1}), the choice of SEL_{1}{2}", member->index, member->portfolio,
                         planned.gap.sign() == 0
                             ? ""
                             : "; another member may be better by a relative " + gap + " at most");
    }
    const auto& with_first = planned.with_first;
    return fmt::format(
        "the best {}-robust schedule{}{}{}",
        to_exact_text(with_first ? with_first->among.robustness : 4),
        with_first ? " with a first contract of at most " + time(with_first->among.first) : "",
        of_->tolerance ? " within the tolerance" : "",
        planned.gap.sign() == 0 ? "" : ", up to a relative gap of " + gap);
  }

  void add_schedule() {
    const auto& planned = of_->planned;
    const auto& schedule = of_->schedule;
    if (planned) {
      line("Schedule", choice(*planned));
    }
    const auto* with_first = planned && planned->with_first ? &*planned->with_first : nullptr;
    if (schedule) {
      line(planned ? "" : "Schedule",
           fmt::format("doubling with phase {} (lambda {})", brief(schedule->phase()),
                       brief(schedule->lambda())));
    } else if (with_first == nullptr) {
      line("Schedule", fmt::format("{} contract{}, run back to back from time 0",
                                   of_->contracts.size(), of_->contracts.size() == 1 ? "" : "s"));
    }
    std::vector<TextRow> rows{{"Contract length", "Finishes at"}};
    if (schedule) {
      rows.push_back({"...", "each earlier one is half as long"});
    }
    for (const Assessment::Contract& contract : of_->contracts) {
      rows.push_back({time(contract.length), time(contract.finish)});
    }
    if (schedule) {
      rows.push_back({"...", "each later one is twice as long"});
    } else if (with_first != nullptr) {
      const Rational& limit = with_first->among.robustness;
      rows.push_back(
          {"...", limit == 4
                      ? "each later one is twice as long"
                      : fmt::format("after a length x that ends at S comes min(2x, {} x - S)",
                                    to_exact_text(limit))});
    }
    text_ += "\n" + aligned_table(rows) + "\n";
  }

  void add_ratios() {
    const auto& value = of_->consistency;
    line("Consistency", value ? number_and_fraction(*value, digits_)
                              : "unbounded: no contract has finished at an advised time");
    if (const auto& held = of_->held_out) {
      line("Held out", held_out_text(held->trials[held->best]));
      line("",
           fmt::format("an estimate for new rows, from {} folds{}", held->folds,
                       held->trials.size() > 1 ? "; as the best of several, a hopeful one" : ""));
    } else if (of_->hopeful) {
      line("", "hopeful, as it is fitted to few rows; --folds K estimates it for new ones");
    }
    if (const auto& worst = of_->worst_advised_time) {
      line("", "the advised time with the largest ratio is " + time(*worst));
    }
    line("Robustness", number_and_fraction(of_->robustness, digits_));
    if (const auto& planned = of_->planned; planned && planned->with_first) {
      const Real& uncovered = planned->with_first->uncovered;
      line("",
           uncovered.rational() == 0
               ? "from the first finish on"
               : fmt::format("from the first finish on; an interruption comes before it, and gets "
                             "nothing, with a chance of {}",
                             chance_text(uncovered)));
    }
    if (const auto& worst = of_->worst_interruption) {
      line("", fmt::format("the worst interruption comes {} {}",
                           worst->just_before ? "just before" : "at", time(worst->time)));
    }
  }

  void add_tolerance(const Assessment::Tolerance& tolerance) {
    // 1% of a truncated normal's mean lies barely above a round number, which only many bits show.
    const Real finer =
        Real::from_recipe([&](Bits bits) { return tolerance.radius.enclose(bits + 3000); });
    const std::string radius_text = time(tolerance.radius);
    line("Tolerance",
         (radius_text.starts_with('[') ? time(finer) : radius_text) + " in earth mover's distance");
    const auto& worst = tolerance.worst;
    line("Worst within it",
         worst ? number_and_fraction(worst->ratio, digits_)
               : "unbounded: every interruption could come before the first finish");
    if (!worst || tolerance.radius.rational() == 0) {
      return;
    }
    const Shift& shift = worst->shift;
    if (shift.saturated) {
      line("", "approached when every interruption moves to just before a finish time");
      return;
    }
    if (!of_->schedule) {
      line("", "approached when those soon after a finish time, if any, come just before it,");
    } else if (shift.reach.sign() == 0) {
      line("", shift.share_at_reach.sign() > 0
                   ? "approached when interruptions at a finish time come just before it instead,"
                   : "approached when no interruption comes earlier,");
    } else {
      line("",
           fmt::format("approached when interruptions up to {}% after a finish time come just "
                       "before it instead{},",
                       rough(100 * shift.reach),
                       shift.share_at_reach.sign() > 0 && shift.share_at_reach < 1
                           ? " (" + rough(100 * shift.share_at_reach) + "% of the farthest ones)"
                           : ""));
    }
    const Rational radius =
        tolerance.radius.rational().value_or(tolerance.radius.tighten(64).upper());
    const Rational left = radius - shift.early_cost;
    line("", left * 10000 < radius
                 ? "which uses up the tolerance"
                 : fmt::format("and the other {}{} of the tolerance delays the rest", rough(left),
                               unit()));
  }

  void add_comparisons(const Assessment::Planned& planned) {
    if (const auto& guarantee = planned.guarantee) {
      line("Guarantee", fmt::format("{} ({})", brief(guarantee->bound), guarantee->source));
    }
    if (const auto& with_first = planned.with_first) {
      const Plan& rival = with_first->best_doubling;
      line("Best doubling",
           brief(rival.consistency) +
               (rival.worst_case
                    ? ", and at worst " + brief(rival.worst_case->ratio) + " within the tolerance"
                    : ""));
    }
    line("Plain doubling", brief(planned.doubling));
    line("If 1% early", planned.if_early ? brief(*planned.if_early)
                                         : "unbounded: the first contract would not have finished");
    if (!planned.with_first) {
      line("For a real run",
           "--first T plans from a first contract of at most T, and can do better");
    }
    if (planned.brittle) {
      const bool plain = of_->objective == Objective::expected && !planned.member;
      text_ += fmt::format(
          "\nThis plan is brittle: it loses much if interruptions come 1% earlier than advised.\n"
          "For one that allows for such errors, plan {}with --tolerance 1%.\n",
          plain ? "" : "the best expected ratio ");
    }
  }

  std::string held_out_text(const HeldOut::Trial& trial) const {
    return trial.consistency ? brief(*trial.consistency)
                             : "unbounded: a row came before the first finish";
  }

  void add_tolerances() {
    const auto& held = of_->held_out;
    if (!held || held->trials.size() == 1) {
      return;
    }
    std::vector<TextRow> rows{{"Tolerance", "Held out"}};
    for (const HeldOut::Trial& trial : held->trials) {
      rows.push_back({time(trial.tolerance.value_or(0)),
                      held_out_text(trial) + (rows.size() == held->best + 1 ? "   chosen" : "")});
    }
    text_ += "\nThe tolerances that were compared:\n\n" + aligned_table(rows);
  }

  void add_front() {
    if (of_->front.empty()) {
      return;
    }
    std::vector<TextRow> rows{{"Phase", "Worst ratio", "Average ratio"}};
    for (const FrontPoint& point : of_->front) {
      rows.push_back({to_exact_text(point.phase), brief(point.worst), brief(point.average)});
    }
    text_ += "\nSchedules that no other beats on both ratios:\n\n" + aligned_table(rows);
  }

  const Assessment* of_;
  int digits_;
  int detail_;
  std::string text_;
};

}  // namespace

std::string assessment_text(const Assessment& assessment, int digits, int detail) {
  return AssessmentText(assessment, digits, detail).text();
}

}  // namespace consched
