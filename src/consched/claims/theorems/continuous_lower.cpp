#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/plain_profit.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/evaluate/consistency.hpp"

namespace consched {
namespace {

/// E[z] is the integral of 2D/x from D to 2D, which is 2D·ln 2. The steps confirm that the
/// product's μ_D has that density and that mean.
Comparison continuous_lower_conclusion(const Instance& instance) {
  const Rational& scale = given(instance.scale);
  return {"the consistency is 4 ln 2",
          Real(2 * scale) / summed_profit(schedule_in(instance), hardest(scale)), Relation::equal,
          4, Real::ln2()};
}

/// E[z] is D plus the integral of the survival function over [D, 2D]. That function is convex, so
/// the midpoint rule falls short of it and the trapezoid rule exceeds it.
void append_mean_bracket(const Advice& advice, const Rational& scale,
                         std::vector<Comparison>& steps) {
  constexpr long panels = 16;
  const Family& family = *advice.components().front().family;
  std::vector<Real> midpoints;
  std::vector<Real> corners;
  bool inverse_square = true;
  for (long i = 0; i <= 2 * panels; ++i) {
    const Rational t = scale * (1 + fraction(i, 2 * panels));
    const Real reached = family.exact_survival(t).value_or(-1);
    inverse_square = inverse_square && reached.rational() == 2 * scale / t - 1;
    const bool end = i == 0 || i == 2 * panels;
    (i % 2 == 1 ? midpoints : corners).push_back(end ? reached / 2 : reached);
  }
  steps.push_back(fact("P(z >= t) is 2D/t - 1", inverse_square));
  for (const Real& mean : {advice.mean(), Real(2 * scale) * Real::ln2()}) {
    steps.push_back({"E[z] = 2D ln 2 lies above the midpoint rule", mean, Relation::greater,
                     scale * (1 + sum(midpoints) / panels)});
    steps.push_back({"E[z] = 2D ln 2 lies below the trapezoid rule", mean, Relation::less,
                     scale * (1 + sum(corners) / panels)});
  }
}

std::vector<Comparison> continuous_lower_steps(const Instance& instance) {
  const Rational& scale = given(instance.scale);
  const Advice advice = hardest(scale);
  const Geometric schedule = schedule_in(instance);
  const Real profit = summed_profit(schedule, advice);
  std::vector<Comparison> steps{{"the expected profit is D/2", profit, Relation::equal, scale / 2},
                                {"the planner finds the same expected profit",
                                 expected_profit(schedule, advice), Relation::equal, profit}};
  append_mean_bracket(advice, scale, steps);
  return steps;
}

/// A finish time at an end of the support, and just to either side.
std::vector<Instance> continuous_lower_extremal() {
  std::vector<Instance> instances;
  for (const Rational& scale : {hair(), Rational(1), fraction(22, 7), 1 / hair()}) {
    for (const long side : {-1, 0, 1}) {
      instances.push_back(
          {.finishes = {scale * (1 + side * hair())}, .scale = scale, .within = tight_margin()});
    }
  }
  return instances;
}

}  // namespace

Claim continuous_lower_claim() {
  return {.id = "continuous-lower",
          .reference = "Theorem 6",
          .statement = "Under mu_D every 4-robust schedule has consistency exactly 4 ln 2.",
          .required = {"D", "finish"},
          .conclusion = continuous_lower_conclusion,
          .steps = continuous_lower_steps,
          .extremal = continuous_lower_extremal,
          .random =
              [](Random& random) {
                return Instance{.finishes = {random_finish(random)}, .scale = random_time(random)};
              },
          .space = [](long) -> SearchSpace {
            return {2, [](std::span<const double> point) {
                      return Instance{.finishes = {phase_at(point[0])},
                                      .scale = phase_at(point[1])};
                    }};
          }};
}

}  // namespace consched
