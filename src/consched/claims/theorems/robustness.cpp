#include <algorithm>
#include <array>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/reference.hpp"
#include "consched/claims/sweep.hpp"

namespace consched {
namespace {

/// The linear map (a, b) → (m[0]·a + m[1]·b, m[2]·a + m[3]·b).
using Recurrence = std::array<Rational, 4>;

Recurrence composed(const Recurrence& m, const Recurrence& n) {
  return {m[0] * n[0] + m[1] * n[2], m[0] * n[1] + m[1] * n[3], m[2] * n[0] + m[3] * n[2],
          m[2] * n[1] + m[3] * n[3]};
}

/// By squaring, since a schedule 2^-200 from doubling needs 2^200 steps.
Recurrence repeated(Recurrence step, Rational count) {
  Recurrence total{1, 0, 0, 1};
  for (; count.sign() > 0; count = floor(count / 2)) {
    if (!(count / 2).is_integer()) {
      total = composed(total, step);
    }
    step = composed(step, step);
  }
  return total;
}

/// The converse. Finish times S of a 4-robust schedule satisfy S_(i+1) ≤ 4(S_i − S_(i−1)), so
/// S_i/2^i is concave. From S_0 = 1 and S_1 = growth, equality gives the largest continuation in
/// either direction, and even that reaches 0 after a number of steps that concavity predicts.
void append_converse(const Rational& growth, std::vector<Comparison>& steps) {
  require_hypothesis(growth > 1 && growth != 2, "a growth above 1 and other than 2");
  const bool forward = growth < 2;
  // Each step maps the newest two finish times to the next two, with the factor 2 divided out.
  const Recurrence step =
      forward ? Recurrence{2, -2, fraction(1, 2), 0} : Recurrence{2, fraction(-1, 2), 2, 0};
  const Rational newest = forward ? growth : 1;
  const Rational older = forward ? 1 : growth;
  const Rational count = ceil((forward ? growth : 2) / abs(growth - 2));
  const Recurrence all = repeated(step, count);
  steps.push_back({"a schedule that leaves doubling runs out of positive finish times",
                   all[0] * newest + all[1] * older, Relation::at_most, 0});
  steps.push_back({"it does so no sooner than concavity predicts", all[2] * newest + all[3] * older,
                   Relation::greater, 0});
}

Comparison robustness_conclusion(const Instance& instance) {
  return {"no interruption has a ratio of 4 or more",
          plain_consistency(schedule_in(instance), points_in(instance), Objective::worst),
          Relation::less, 4};
}

std::vector<Comparison> robustness_steps(const Instance& instance) {
  const Geometric schedule = schedule_in(instance);
  std::vector<Comparison> steps{
      {"the acceleration ratio is 4", schedule.robustness(), Relation::equal, 4}};
  for (const Atom& atom : points_in(instance).atoms()) {
    const long last = schedule.last_finished(atom.time);
    steps.push_back(fact("the profit is the length of the last contract finished",
                         schedule.finish(last) <= Radical(atom.time) &&
                             Radical(atom.time) < schedule.finish(last + 1) &&
                             schedule.profit(atom.time) == schedule.length(last)));
    steps.push_back({"a contract starts when the one before it finishes",
                     Real(schedule.finish(last)) + schedule.length(last + 1), Relation::equal,
                     schedule.finish(last + 1)});
  }
  if (instance.growth) {
    append_converse(*instance.growth, steps);
  }
  return steps;
}

std::vector<Instance> robustness_extremal() {
  std::vector<Instance> instances;
  for (const Radical& phase : even_phases(4)) {
    for (const long index : {-200, 0, 200}) {
      instances.push_back({.advice = Points({{just_below(ldexp(phase, index))}}),
                           .finishes = {phase},
                           .growth = index < 0 ? 2 - hair() : 2 + hair(),
                           .within = tight_margin()});
    }
  }
  return instances;
}

}  // namespace

Claim robustness_claim() {
  return {.id = "robustness",
          .reference = "Proposition 1",
          .statement =
              "Every X(lambda) has acceleration ratio exactly 4, and every 4-robust bi-infinite "
              "schedule is some X(lambda).",
          .required = {"finish", "advice"},
          .optional = {"growth"},
          .conclusion = robustness_conclusion,
          .steps = robustness_steps,
          .extremal = robustness_extremal,
          .random =
              [](Random& random) {
                Instance instance{.advice = random_points(random, 12, false),
                                  .finishes = {random_finish(random)}};
                const Rational deviation = random_share(random);
                instance.growth = random.between(0, 1) == 0 ? 2 - deviation : 2 + 3 * deviation;
                return instance;
              },
          .space = [](long) -> SearchSpace {
            return {2, [](std::span<const double> point) {
                      return Instance{.advice = points_at(point.first(1)),
                                      .finishes = {phase_at(point[1])}};
                    }};
          }};
}

}  // namespace consched
