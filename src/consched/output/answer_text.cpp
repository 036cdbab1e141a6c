#include <fmt/format.h>

#include <algorithm>

#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/output/answer.hpp"
#include "consched/output/number_text.hpp"
#include "consched/output/schedule_text.hpp"
#include "consched/output/table.hpp"

namespace consched {
namespace {

std::string_view meaning_of(Objective objective) {
  if (objective == Objective::expected) {
    return "mean interruption time over mean profit";
  }
  return objective == Objective::worst ? "the largest ratio of an advised time to its profit"
                                       : "the mean ratio of an advised time to its profit";
}

std::string rough(const Rational& value) { return to_decimal(value, 4, Rounding::nearest); }

class AnswerText {
 public:
  AnswerText(const Answer& answer, std::optional<int> digits)
      : of_(&answer), digits_(digits.value_or(30)), detail_(digits.value_or(7)) {
    if (const auto& distance = answer.distance) {
      add_advice("From", answer.advice.front());
      add_advice("To", answer.advice.back());
      line("EMD", number_and_fraction(*distance, digits_));
      return;
    }
    add_advice("Advice", answer.advice.front());
    const Objective objective = answer.request.problem.objective;
    const auto& curve = answer.request.problem.quality;
    line("Objective",
         curve && answer.plan
             ? fmt::format("the {} expected quality", curve->is_loss ? "lowest" : "highest")
             : fmt::format("{}: {}", name_of(objective), meaning_of(objective)));
    if (const Rational& overhead = answer.request.problem.overhead; overhead.sign() > 0) {
      line("Overhead",
           time(overhead) +
               " a contract; the profit is the budget, and the robustness is in lengths");
    }
    add_schedule();
    if (answer.quality && curve) {
      add_quality(*answer.quality, *curve);
    }
    add_ratios();
    if (answer.tolerance) {
      add_tolerance(*answer.tolerance);
    }
    if (answer.plan && answer.comparison && !curve) {
      add_comparisons(*answer.plan, *answer.comparison);
    }
    if (const auto& beside = answer.comparison; beside && beside->brittle) {
      text_ +=
          "\nThis plan is brittle: it loses much if interruptions come 1% earlier than advised.\n"
          "For one that allows for that, plan with --margin 1%.\n";
    }
    add_tolerances();
    add_front();
    for (const Answer::Limit& limit : answer.limits) {
      const char* missed = limit.met == Truth::no ? "EXCEEDED" : "UNDECIDED";
      line("Limit", fmt::format("{} at most {}: {}", limit.quantity, radical_text(limit.most),
                                limit.met == Truth::yes ? "met" : missed));
    }
    if (answer.plan) {
      text_ += "\n" + reuse_text(answer);
    }
  }

  const std::string& text() const { return text_; }

 private:
  void line(std::string_view label, std::string_view value) {
    text_ += fmt::format("{:<16}{}\n", label, value);
  }

  bool doubles() const { return of_->schedule.platform().team().is_single(); }
  std::string brief(const Real& value) const { return number_text(value, detail_); }
  std::string ratio_text(const std::optional<Real>& value) const {
    return value ? brief(*value) : "unbounded";
  }
  std::string unit() const { return of_->advice.front().reading.in_seconds ? " s" : ""; }
  std::string time(const Real& value) const {
    return number_text(value, detail_ == digits_ ? digits_ : 12) + unit();
  }

  void add_advice(std::string_view label, const LoadedAdvice& loaded) {
    const auto& [advice, reading] = loaded;
    const auto& elapsed = of_->request.elapsed;
    line(label,
         in_quotes(reading.source) +
             (reading.column.empty()
                  ? ""
                  : fmt::format(", {}: {}", reading.column, row_counts(reading))) +
             (elapsed ? ", after " + to_exact_text(*elapsed) + " has elapsed; times count from now"
                      : ""));
    const char* seconds = reading.in_seconds ? " s" : "";
    const auto latest = advice.latest();
    line("", fmt::format("earliest {1}{0}, mean {2}{0}, {3}", seconds, brief(advice.earliest()),
                         brief(advice.mean()),
                         latest ? "latest " + brief(*latest) + seconds : "no latest"));
    if (const auto share = share_beyond(advice, reading)) {
      line("", share->rational() == 0 ? "nothing outlived the log"
                                      : "a share of " + brief(*share) +
                                            " outlived the log, and is put at its latest time");
    }
  }

  std::string choice(const Plan& plan) const {
    const std::string gap = to_decimal(plan.gap, 2, Rounding::up);
    if (const Portfolio* portfolio = of_->request.problem.portfolio()) {
      return fmt::format("X({0}/{1}), the choice of SEL_{1}{2}", plan.index.value_or(0),
                         portfolio->size,
                         plan.gap.sign() == 0
                             ? ""
                             : "; another member may be better by a relative " + gap + " at most");
    }
    const FirstClass* among = of_->request.problem.first_class();
    const Radical robustness = among != nullptr ? among->robustness : of_->robustness;
    const char* first = of_->schedule.platform().is_single()
                            ? " with a first contract of at most "
                            : " with a result for every problem by ";
    // Past this gap, "the best" would say more than was shown.
    const bool shown = plan.gap <= fraction(1, 1000);
    return fmt::format(
        "the best {}{}-robust schedule{}{}{}{}", shown ? "" : "found among the ",
        among != nullptr ? radical_text(robustness) : brief(robustness), shown ? "" : "s",
        among != nullptr ? first + time(among->first) : "",
        of_->tolerance ? " within the tolerance" : "",
        plan.gap.sign() == 0
            ? ""
            : fmt::format("{} {}", shown ? ", up to a gap of" : "; another may be better by",
                          of_->quality ? gap + " of the curve's range" : "a relative " + gap));
  }

  void add_schedule() {
    std::vector<std::string> lines = schedule_lines(*of_, detail_);
    if (of_->plan) {
      lines.insert(lines.begin(), choice(*of_->plan));
    }
    for (const std::string& text : lines) {
      line(&text == &lines.front() ? "Schedule" : "", text);
    }
    if (const Rational& margin = of_->request.problem.margin; margin.sign() > 0) {
      line("Margin", fmt::format("it was chosen for times that come {}% earlier; the figures below "
                                 "are for the advice as given",
                                 to_exact_text(100 * margin)));
    }
    text_ += "\n" + contracts_table(*of_, [this](const Real& value) { return time(value); }) + "\n";
  }

  void add_quality(const QualityAnswer& quality, const QualityCurve& curve) {
    line("Quality", number_and_fraction(quality.expected, digits_) +
                        (curve.is_loss ? " expected; lower is better" : " expected"));
    if (quality.bound) {
      line("", fmt::format("no schedule of this class is {} {}", curve.is_loss ? "below" : "above",
                           to_decimal(quality.bound->rational().value_or(0), detail_,
                                      curve.is_loss ? Rounding::down : Rounding::up)));
    }
    if (const auto& held = of_->held_out; held && held->quality) {
      line("", brief(*held->quality) + " on held-out rows, which is an estimate");
    }
    if (quality.doubling && quality.single) {
      const Real budget =
          of_->request.problem.budget()(Radical(quality.single->schedule.lengths().front()));
      text_ +=
          "\n" +
          aligned_table({{"Schedule", "Quality", "Chance of no result"},
                         {"This plan", brief(quality.expected), brief(of_->before_first_finish)},
                         {doubles() ? "Plain doubling" : "Without advice",
                          brief(quality.doubling->quality), brief(quality.doubling->no_result)},
                         {"The best single budget, " + time(budget), brief(quality.single->quality),
                          brief(quality.single->no_result)}}) +
          "\n";
    }
    if (const auto& hint = quality.hint) {
      text_ += fmt::format(
          "The robustness holds this plan back: --robustness {} allows a quality of {} or "
          "better.\n\n",
          to_exact_text(hint->robustness), brief(hint->quality));
    }
  }

  void add_ratios() {
    const auto& value = of_->consistency;
    line("Consistency", value ? number_and_fraction(*value, digits_)
                              : "unbounded: no contract has finished at an advised time");
    if (const auto& held = of_->held_out) {
      line("Held out", held_out_text(held->trials[held->best]));
      line("", fmt::format(
                   "an estimate for new rows, from {} folds{}", held->folds,
                   held->trials.size() > 1 ? "; as the best of several, an optimistic one" : ""));
    } else if (of_->overfitted) {
      line("", "optimistic, as it is fitted to few rows; --folds K estimates it for new ones");
    }
    if (const auto& worst = of_->worst_advised_time) {
      line("", "the advised time with the largest ratio is " + time(*worst));
    }
    line("Robustness", number_and_fraction(of_->robustness, digits_));
    if (!of_->schedule.geometric()) {
      line("", of_->schedule.ends() ? "from the first result to the last finish"
                                    : "from the first result on");
    }
    if (const auto& worst = of_->worst_interruption) {
      line("", fmt::format("the worst interruption comes {} {}",
                           worst->just_before ? "just before" : "at", time(worst->time)));
    }
    if (const Real& none = of_->before_first_finish; !of_->plan || none.rational() != 0) {
      line("No result", number_and_fraction(none, detail_) +
                            ", the chance of an interruption before the first result");
    }
  }

  void add_tolerance(const Real& tolerance) {
    // 1% of a truncated normal's mean lies barely above a round number, which only many bits show.
    const Real finer = Real::from_recipe([&](Bits bits) { return tolerance.enclose(bits + 3000); });
    const std::string radius_text = time(tolerance);
    line("Tolerance",
         (radius_text.starts_with('[') ? time(finer) : radius_text) + " in earth mover's distance");
    const auto& worst = of_->worst_case;
    line("Worst within it",
         worst ? number_and_fraction(worst->ratio, digits_)
               : "unbounded: every interruption could come before the first finish");
    if (!worst || tolerance.rational() == 0) {
      return;
    }
    const Shift& shift = worst->shift;
    if (shift.saturated) {
      line("", "approached when every interruption moves to just before a finish time");
      return;
    }
    if (!of_->schedule.geometric()) {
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
    const Rational radius = tolerance.rational().value_or(tolerance.tighten(64).upper());
    const Rational left = radius - shift.early_cost;
    line("", left * 10000 < radius
                 ? "which uses up the tolerance"
                 : fmt::format("and the other {}{} of the tolerance delays the rest", rough(left),
                               unit()));
  }

  void add_comparisons(const Plan& plan, const Answer::Comparison& beside) {
    if (const auto& guarantee = plan.guarantee) {
      line("Guarantee", fmt::format("{} ({})", brief(guarantee->bound), guarantee->source));
    }
    if (const auto& rival = beside.best_doubling) {
      line(doubles() ? "Best doubling" : "Best geometric",
           ratio_text(beside.best_doubling_consistency) +
               (rival->worst_case
                    ? ", and at worst " + brief(rival->worst_case->ratio) + " within the tolerance"
                    : ""));
    }
    line(doubles() ? "Plain doubling" : "Without advice", ratio_text(beside.doubling));
    line("If 1% early", beside.if_early ? brief(*beside.if_early)
                                        : "unbounded: the first contract would not have finished");
    const Request& request = of_->request;
    if (plan.schedule.geometric() && request.problem.portfolio() == nullptr &&
        request.problem.objective != Objective::average && !request.has("--front") &&
        (request.problem.platform.is_single() || !request.problem.tolerance) &&
        less(of_->tolerance.value_or(0), of_->advice.front().advice.mean(), {64, 64}) ==
            Truth::yes) {
      line("For a real run",
           "--first T plans from a first contract of at most T, and can do better");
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
      rows.push_back({time(trial.tolerance),
                      held_out_text(trial) + (rows.size() == held->best + 1 ? "   chosen" : "")});
    }
    text_ += "\nThe tolerances that were compared:\n\n" + aligned_table(rows);
  }

  void add_front() {
    if (of_->front.empty()) {
      return;
    }
    std::vector<TextRow> rows{
        {doubles() ? "Phase" : "A finish at", "Worst ratio", "Average ratio"}};
    for (const FrontPoint& point : of_->front) {
      rows.push_back({radical_text(doubles() ? point.phase : point.finish), brief(point.worst),
                      brief(point.average)});
    }
    text_ += fmt::format("\nSchedules that no other beats on both ratios{}:\n\n",
                         of_->request.problem.margin.sign() > 0
                             ? " if the times come earlier by the margin"
                             : "") +
             aligned_table(rows);
  }

  const Answer* of_;
  int digits_;
  int detail_;
  std::string text_;
};

}  // namespace

std::string answer_text(const Answer& answer, std::optional<int> digits) {
  return AnswerText(answer, digits).text();
}

}  // namespace consched
