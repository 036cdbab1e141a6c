#include <algorithm>
#include <map>

#include "consched/claims/constructions.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "property-tests/generators/generators.hpp"

namespace consched::gen {
namespace {

Instance robustness_instance() {
  const Geometric schedule = any_schedule();
  Instance instance{.advice = few_points(schedule), .finishes = {schedule.phase()}};
  const Rational deviation = any_share();
  instance.growth = one_in(2) ? 2 + deviation * pick(1, 10) : 2 - deviation;
  return instance;
}

Instance portfolio_upper_instance() {
  const long size = pick(1, 12);
  const Geometric member = Geometric::portfolio_member(pick(0, size - 1), size);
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
  const Geometric schedule = any_schedule();
  return {.finishes = {schedule.phase()}, .scale = one_in(2) ? time_near(schedule) : any_time()};
}

Instance fragility_instance() {
  const Rational time = any_time();
  return {.advice = Points::equally_likely({time}),
          .finishes = {time_near(Geometric::finishing_at(time)), any_schedule().phase()},
          .epsilon = time * any_share()};
}

Instance perturbed_instance() {
  Instance instance = continuous_lower_instance();
  instance.moves =
      any_moves(instance.scale.value_or(1), Geometric::finishing_at(instance.finishes.front()));
  return instance;
}

Instance slightly_perturbed_instance() {
  Instance instance = perturbed_instance();
  instance.moves = within_small_radius(std::move(instance.moves));
  return instance;
}

Instance multi_optimal_instance() {
  const Geometric anchor = rational_schedule();
  const Points predictions = any_points(anchor);
  const Geometric best =
      Geometric::finishing_at(discrete_optimum(predictions, Objective::worst).phase);
  return {.advice = predictions,
          .finishes = {time_near(best), time_near(anchor), any_schedule().phase()}};
}

/// Lengths that start with at most `first` and keep the robustness, often exactly or only just.
std::vector<Rational> robust_list(const Rational& first, const Rational& robustness) {
  std::vector<Rational> lengths;
  Rational room = first;
  for (const Rational& share : pick_list(12, [] { return one_in(2) ? any_share() : 1; })) {
    if (room.sign() > 0) {
      lengths.push_back(room * share);
      room = robustness * std::ranges::max(lengths) - sum(lengths);
    }
  }
  return lengths;
}

Instance continuation_instance() {
  if (one_in(3)) {
    const Rational root = 2 + fraction(pick(0, 24), 4);
    return list_ending_at(root + hair() * pick_signed(1),
                          root * root / (root - 1) + hair() * pick_signed(1));
  }
  const Rational robustness = one_in(5) ? 4 - any_share() : any_robustness();
  return {.robustness = robustness, .contracts = robust_list(any_time(), robustness)};
}

Instance first_single_instance() {
  const Rational first = any_time();
  const Rational robustness = any_robustness();
  const std::vector<Rational> rival = robust_list(first, robustness);
  const Rational time = one_in(2) ? first * ldexp(1 + any_share(), pick(-3, 60))
                                  : sum(rival) * (1 + hair() * pick_signed(1));
  return {.advice = Points::equally_likely({time}),
          .first = first,
          .robustness = robustness,
          .contracts = rival};
}

Instance geometric_bound_instance() {
  const Rational base = 1 + fraction(pick(1, 24), 4);
  const Rational scale = any_time();
  // Times on the finishes of one geometric schedule, a hair beside them, or anywhere between.
  const Points points(pick_list(12, [=] {
    const Rational power = pow(base, pick(0, 8));
    const Rational phase = one_in(2) ? 1 + (base - 1) * any_share() : 1 + hair() * pick_signed(1);
    return Atom{scale * power * phase, pick(1, 9) / power};
  }));
  return {
      .advice = points, .growth = base, .first = points.earliest() * (one_in(2) ? any_share() : 1)};
}

Instance processors_portfolio_instance() {
  const long size = pick(1, 6);
  Instance instance = any_points_on_platform(size);
  instance.size = size;
  return instance;
}

Instance processors_multi_instance() {
  Instance instance = any_points_on_platform(pick(1, 6));
  instance.objective = one_in(2) ? Objective::worst : Objective::expected;
  return instance;
}

Instance points_instance() { return {.advice = any_points(rational_schedule())}; }

}  // namespace

Rational any_robustness() { return 4 + (one_in(4) ? any_share() : fraction(pick(0, 12), 2)); }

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
      {"smoothness-sharp", perturbed_instance},
      {"continuation", continuation_instance},
      {"first-single", first_single_instance},
      {"geometric-bound", geometric_bound_instance},
      {"processors-robustness", any_periodic},
      {"processors-dominance", any_teams},
      {"processors-portfolio", processors_portfolio_instance},
      {"processors-multi", processors_multi_instance}};
  return generators.at(claim.id)();
}

}  // namespace consched::gen
