#include "consched/service/quality.hpp"

#include "consched/evaluate/consistency.hpp"
#include "consched/plan/single_budget.hpp"

namespace consched {
namespace {

/// A rough search with four times the robustness, if that gains a fiftieth of the curve's range.
std::optional<QualityAnswer::Hint> hint_for(const Real& gained, const Advice& advice,
                                            PlanProblem problem, const QualityCurve& curve) {
  const Rational much = curve.range() / 50;
  auto& among = std::get<FirstClass>(problem.among);
  among.robustness = ceil(4 * among.robustness);
  // No contract is worth more than the whole range.
  if (among.robustness > largest_robustness ||
      less(gained + much, curve.range(), {64, 64}) != Truth::yes) {
    return std::nullopt;
  }
  problem.gap = fraction(1, 40);
  const Real more = expected_profit(choose_schedule(advice, problem), advice, problem.worth());
  return less(gained + much, more, {64, 64}) == Truth::yes
             ? std::optional(QualityAnswer::Hint{among.robustness, curve.quality(more)})
             : std::nullopt;
}

}  // namespace

QualityAnswer quality_of(const Schedule& schedule, const std::optional<Plan>& plan,
                         const Advice& advice, const PlanProblem& problem, bool compare) {
  const QualityCurve curve = problem.quality.value_or(QualityCurve());
  const Worth worth = curve.gain.of_budget(problem.overhead);
  const Real gained = expected_profit(schedule, advice, worth);
  QualityAnswer answer{curve.quality(gained)};
  if (!plan || problem.held.sign() > 0) {
    return answer;
  }
  PlanProblem as_given = problem;
  as_given.margin = 0;
  // With a margin, the search bounded what the earlier times allow.
  const auto most =
      problem.margin.sign() > 0 ? make_plan(advice, as_given).most_worth : plan->most_worth;
  answer.bound = curve.quality(std::min(most.value_or(curve.range()), curve.range()));
  if (compare) {
    const auto rival = [&](const Schedule& other) {
      return QualityAnswer::Rival{other, curve.quality(expected_profit(other, advice, worth)),
                                  no_result_chance(other, advice, problem.overhead)};
    };
    answer.doubling = rival(Geometric::from_lambda(0, problem.growth()));
    answer.single = rival(best_single_budget(advice, worth, problem.platform));
    answer.hint = hint_for(gained, advice, problem, curve);
  }
  return answer;
}

}  // namespace consched
