#include <map>

#include "consched/claims/constructions.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/discrete/discrete_optimum.hpp"
#include "property-tests/generators/generators.hpp"

namespace consched::gen {
namespace {

Instance robustness_instance() {
  const Schedule schedule = any_schedule();
  Instance instance{.advice = few_points(schedule), .finishes = {schedule.phase()}};
  const Rational deviation = any_share();
  instance.growth = one_in(2) ? 2 + deviation * pick(1, 10) : 2 - deviation;
  return instance;
}

Instance portfolio_upper_instance() {
  const long size = pick(1, 12);
  const Schedule member = Schedule::portfolio_member(pick(0, size - 1), size);
  if (one_in(10)) {
    return {.advice = evenly_spaced_points(size, time_near(member)), .size = size};
  }
  return {.advice = any_advice(member), .size = size};
}

Instance portfolio_size_instance() {
  const long size = one_in(2) ? pick(1, 90000) : pick(1, 20);
  const Rational threshold = just_below(portfolio_bound(size) - four_ln2());
  Instance instance{.epsilon =
                        threshold * (one_in(2) ? 1 + 4 * hair() * pick(0, 1) : 1 + any_share())};
  if (size <= 20) {
    instance.advice = few_points();
  }
  return instance;
}

Instance continuous_lower_instance() {
  const Schedule schedule = any_schedule();
  return {.finishes = {schedule.phase()}, .scale = one_in(2) ? time_near(schedule) : any_time()};
}

Instance fragility_instance() {
  const Rational time = any_time();
  return {.advice = Points::equally_likely({time}),
          .finishes = {time_near(Schedule::finishing_at(time)), any_schedule().phase()},
          .epsilon = time * any_share()};
}

Instance perturbed_instance() {
  Instance instance = continuous_lower_instance();
  instance.moves =
      any_moves(instance.scale.value_or(1), Schedule::finishing_at(instance.finishes.front()));
  return instance;
}

Instance slightly_perturbed_instance() {
  Instance instance = perturbed_instance();
  instance.moves = within_small_radius(std::move(instance.moves));
  return instance;
}

Instance multi_optimal_instance() {
  const Schedule anchor = rational_schedule();
  const Points predictions = any_points(anchor);
  const Schedule best =
      Schedule::finishing_at(discrete_optimum(predictions, Objective::worst).phase);
  return {.advice = predictions,
          .finishes = {time_near(best), time_near(anchor), any_schedule().phase()}};
}

Instance points_instance() { return {.advice = any_points(rational_schedule())}; }

}  // namespace

Instance any_instance(const Claim& claim) {
  static const std::map<std::string_view, Instance (*)()> generators{
      {"robustness", robustness_instance},
      {"portfolio-upper", portfolio_upper_instance},
      {"portfolio-size", portfolio_size_instance},
      {"portfolio-lower",
       [] { return Instance{.finishes = any_collection(), .epsilon = any_share()}; }},
      {"continuous-lower", continuous_lower_instance},
      {"fragility", fragility_instance},
      {"smoothness", slightly_perturbed_instance},
      {"multi-optimal", multi_optimal_instance},
      {"multi-gap", points_instance},
      {"multi-bound", points_instance},
      {"atoms-bound", points_instance},
      {"smoothness-sharp", perturbed_instance}};
  return generators.at(claim.id)();
}

}  // namespace consched::gen
