#include "consched/study/precision/trials.hpp"

#include <algorithm>
#include <utility>

#include "consched/evaluate/consistency.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/first/first_planner.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "consched/study/precision/trial_inputs.hpp"

namespace consched {
namespace {

Points points_of(const Problem& problem) {
  std::vector<Atom> atoms;
  atoms.reserve(problem.times.size());
  for (std::size_t i = 0; i < problem.times.size(); ++i) {
    atoms.push_back({problem.times[i], problem.weights.empty() ? 1 : problem.weights[i]});
  }
  return Points(std::move(atoms));
}

Rational parameter_of(const Problem& problem) { return problem.parameter.value_or(0); }

Certified by_claim(std::string_view id, const Instance& instance, const Geometric& schedule = {},
                   const std::vector<Rational>& times = {}) {
  const Verdict verdict = check(find_claim(id), instance);
  Certified certified{verdict.value, verdict.holds};
  for (const Rational& time : times) {
    certified.profits.push_back(schedule.profit(time));
  }
  return certified;
}

/// For a claim whose value is the least consistency that the choice allows.
Certified by_choice(std::string_view id, const Problem& problem, const Geometric& chosen,
                    Objective objective, Instance instance = {}) {
  const Points points = points_of(problem);
  instance.advice = points;
  Certified certified = by_claim(id, instance, chosen, problem.times);
  certified.wrong_choice =
      certified.value.radical() != discrete_consistency(chosen, points, objective);
  return certified;
}

Geometric aligned_choice(const Problem& problem, const Computed& computed) {
  return Geometric::finishing_at(problem.times.at(static_cast<std::size_t>(computed.choice)),
                                 growth_in(problem));
}

Certified certify_ratio(const Problem& problem, const Computed& /*computed*/) {
  const Geometric schedule = member_in(problem);
  return by_claim("robustness", {.advice = points_of(problem), .finishes = {schedule.phase()}},
                  schedule, problem.times);
}

Certified certify_selection(const Problem& problem, const Computed& computed) {
  return by_choice("portfolio-upper", problem,
                   Geometric::portfolio_member(computed.choice, problem.size.value_or(1)),
                   Objective::expected, {.size = problem.size});
}

Certified certify_normal(const Problem& problem, const Computed& computed) {
  const Advice advice = normal(problem.times.front(), parameter_of(problem));
  const long size = problem.size.value_or(1);
  const Selection best = select_from_portfolio(advice, size);
  const Geometric chosen = Geometric::portfolio_member(computed.choice, size);
  return {best.consistency, at_most(best.consistency, portfolio_bound(size)),
          chosen != best.schedule &&
              less(best.consistency, consistency(chosen, advice), {64, 256}) == Truth::yes};
}

Certified certify_bound(const Problem& problem, const Computed& /*computed*/) {
  const Real bound = portfolio_bound(problem.size.value_or(1));
  return {bound, less(four_ln2(), bound)};
}

Certified certify_size(const Problem& problem, const Computed& computed) {
  const long least = least_portfolio_size(parameter_of(problem));
  return {portfolio_bound(least), truth(computed.choice >= least), computed.choice != least};
}

Certified certify_defeat(const Problem& problem, const Computed& /*computed*/) {
  std::vector<Rational> atoms = problem.times;
  for (Rational& atom : atoms) {
    atom *= 1 - parameter_of(problem);
  }
  return by_claim(
      "portfolio-lower",
      {.finishes = {problem.times.begin(), problem.times.end()}, .epsilon = problem.parameter},
      Geometric::finishing_at(problem.times.front()), atoms);
}

Certified certify_hardest(const Problem& problem, const Computed& /*computed*/) {
  const Geometric schedule = member_in(problem);
  return by_claim("continuous-lower", {.finishes = {schedule.phase()}, .scale = problem.parameter},
                  schedule, {parameter_of(problem)});
}

Certified certify_early(const Problem& problem, const Computed& /*computed*/) {
  const Rational& predicted = problem.times.at(0);
  return by_claim("fragility",
                  {.advice = Points({{predicted}}), .epsilon = predicted - problem.times.at(1)},
                  Geometric::finishing_at(predicted), problem.times);
}

/// The distance and the ratio in the limit where the moved mass reaches the finish time. No
/// instance of the claims is that limit, so these are closed forms.
std::pair<Real, Real> perturbed_limit(const Problem& problem) {
  const Rational reach = parameter_of(problem);
  const Real error = 2 * (log(Real(1 + reach)) - reach / (1 + reach));
  return {error, (four_ln2() - 2 * error) * (1 + reach)};
}

Certified certify_smooth(const Problem& problem, const Computed& /*computed*/) {
  const auto [error, ratio] = perturbed_limit(problem);
  return {ratio, at_most(ratio, smoothness_bound(error.tighten(64).lower()))};
}

Certified certify_factor(const Problem& problem, const Computed& /*computed*/) {
  const auto [error, ratio] = perturbed_limit(problem);
  const Real factor = (ratio / four_ln2() - 1) / sqrt(error);
  return {factor, at_most(factor, 1)};
}

Certified certify_optimal(const Problem& problem, const Computed& computed) {
  return by_choice("multi-optimal", problem, aligned_choice(problem, computed), Objective::worst,
                   {.finishes = {Radical(1)}});
}

Certified certify_gap(const Problem& problem, const Computed& computed) {
  return by_claim("multi-gap", {.advice = points_of(problem)}, aligned_choice(problem, computed),
                  problem.times);
}

Certified certify_multi(const Problem& problem, const Computed& computed) {
  return by_choice("multi-bound", problem, aligned_choice(problem, computed), Objective::worst);
}

Certified certify_atoms(const Problem& problem, const Computed& computed) {
  return by_choice("atoms-bound", problem, aligned_choice(problem, computed), Objective::expected);
}

constexpr std::string_view random_times = "2 to 6 times uniform in [1, 1024]";
constexpr std::string_view even_times = "times within 2 ulps of evenly spaced phases";
constexpr std::string_view doubled_times = "pairs of times within 2 ulps of the same phase";
constexpr std::string_view usual_reach = "a slice of width s from 2^(-10) to 2^(-5)";
constexpr std::string_view tiny_reach = "s from 2^(-10) down to the type's rounding error";

Certified certify_continuation(const Problem& problem, const Computed& /*computed*/) {
  const Rational ratio = problem.times.at(1) / problem.times.at(0);
  const Rational limit = parameter_of(problem);
  return {ratio, truth(2 * ratio <= limit || ratio * (ratio - limit) + limit <= 0)};
}

Certified certify_fastest(const Problem& problem, const Computed& /*computed*/) {
  const Rational& time = problem.times.front();
  const Rational limit = parameter_of(problem);
  Rational least = time;
  for (Rational length = 1, finish = 1; finish < time;) {
    length = limit * length - finish;
    finish += length;
    least = std::min(least, std::max(finish, time) / length);
  }
  return {least, truth(2 * least <= limit && least * (least - limit) + limit >= 0)};
}

Certified certify_geometric(const Problem& problem, const Computed& /*computed*/) {
  const Real bound = geometric_bound(parameter_of(problem));
  return {bound, at_most(bound, four_ln2())};
}

/// On several processors, for the best schedule and the one that was chosen.
Certified by_rival(const Problem& problem, const Geometric& best, const Geometric& chosen,
                   Objective objective) {
  const Points points = points_of(problem);
  const Real value = consistency(best, points, objective);
  Certified certified{value};
  certified.wrong_choice =
      (objective == Objective::worst
           ? less(value, consistency(chosen, points, objective))
           : less(expected_profit(chosen, points), expected_profit(best, points))) == Truth::yes;
  for (const Rational& time : problem.times) {
    certified.profits.push_back(chosen.profit(time));
  }
  return certified;
}

/// Against the bound r·share/(b − 1). Without a division, a tie is decided exactly.
Certified by_bound(const Problem& problem, const Geometric& best, const Geometric& chosen,
                   const Real& share) {
  Certified certified = by_rival(problem, best, chosen, Objective::expected);
  const Advice advice(points_of(problem));
  certified.holds = at_most(advice.mean() * (best.growth().base() - Real(1)),
                            share * best.robustness() * expected_profit(best, advice));
  return certified;
}

Certified certify_shared_ratio(const Problem& problem, const Computed& /*computed*/) {
  const Geometric schedule = member_in(problem);
  const Radical profit = schedule.profit(problem.times.front());
  const Radical ratio = Radical(problem.times.front()) / profit;
  return {ratio, truth(ratio <= schedule.robustness()), std::nullopt, {profit}};
}

Certified certify_shared_phase(const Problem& problem, const Computed& computed) {
  const Points points = points_of(problem);
  const Geometric best = best_aligned(points, Objective::worst, growth_in(problem)).schedule;
  Certified certified =
      by_rival(problem, best, aligned_choice(problem, computed), Objective::worst);
  certified.holds =
      at_most(certified.value, consistency(member_in(problem), points, Objective::worst));
  return certified;
}

Certified certify_shared_selection(const Problem& problem, const Computed& computed) {
  const Growth growth = growth_in(problem);
  const long size = problem.size.value_or(1);
  return by_bound(problem, select_from_portfolio(points_of(problem), size, {}, 1, growth).schedule,
                  Geometric::portfolio_member(computed.choice, size, growth),
                  size * (pow(growth.base(), fraction(1, size)) - Real(1)));
}

Certified certify_shared_atoms(const Problem& problem, const Computed& computed) {
  const Growth growth = growth_in(problem);
  const long count = std::ssize(problem.times);
  return by_bound(problem, best_aligned(points_of(problem), Objective::expected, growth).schedule,
                  aligned_choice(problem, computed),
                  count * (Real(1) - pow(growth.base(), fraction(-1, count))));
}

}  // namespace

const std::vector<Trial>& all_trials() {
  static const std::vector<Trial> trials{
      {"ratio", "robustness", "The ratio at one time under X(j/n), against 4",
       "a time uniform in [1, 1024]", "a time within 2 ulps of a finish time", "", Formula::ratio,
       Relation::at_most, member_and_time, certify_ratio},
      {"select-points", "portfolio-upper", "SEL_n on weighted times, against its bound",
       random_times, even_times, "", Formula::select_on_points, Relation::at_most, times_and_size,
       certify_selection},
      {"select-normal", "portfolio-upper", "SEL_4 on normal advice, against its bound",
       "sigma from 0.01m to 0.2m", "m within 2 ulps of a finish time, and a tiny sigma", "sigma",
       Formula::select_on_normal, Relation::at_most, normal_problem, certify_normal},
      {"bound", "portfolio-size", "4n(2^(1/n) - 1), against 4 ln 2", "n up to 100",
       "n from 2^10 to 2^60", "", Formula::portfolio_bound, Relation::at_least, size_problem,
       certify_bound},
      {"least-size", "portfolio-size", "The least n for epsilon, and whether it is enough",
       "epsilon from 2^(-10) to 1", "epsilon within 2 ulps of a change of n", "epsilon",
       Formula::least_size, Relation::at_most, epsilon_problem, certify_size},
      {"defeat", "portfolio-lower", "A collection under the advice built for it, against the bound",
       "2 to 6 phases, and epsilon from 2^(-12) to 2^(-6)",
       "evenly spaced phases, and epsilon near the type's rounding error", "epsilon",
       Formula::defeat_collection, Relation::at_least, collection_problem, certify_defeat},
      {"hardest", "continuous-lower", "The consistency of X(j/n) under mu_D, against 4 ln 2",
       "D uniform in [1, 1024]", "D within 2 ulps of a finish time", "D",
       Formula::hardest_consistency, Relation::at_least, member_and_scale, certify_hardest},
      {"early", "fragility", "The ratio at a time T before the prediction tau, against 4T/tau",
       "T uniform below tau", "T from 1 to 4 ulps below tau", "", Formula::ratio_when_early,
       Relation::at_least, early_problem, certify_early},
      {"perturbed", "smoothness", "The ratio when a slice of mu_D moves early, against Theorem 8",
       usual_reach, tiny_reach, "s", Formula::perturbed_ratio, Relation::at_most, reach_problem,
       certify_smooth},
      {"multi-trial", "multi-optimal", "MULT_k by trying each time, against plain doubling",
       random_times, doubled_times, "", Formula::multi_by_trial, Relation::at_most,
       set_with_doubles, certify_optimal},
      {"gap", "multi-gap", "An aligned schedule's consistency, against 2^(2 - D_j)", random_times,
       doubled_times, "", Formula::gap_consistency, Relation::equal, set_with_doubles, certify_gap},
      {"multi-gaps", "multi-bound", "MULT_k by the largest gap, against 2^(2 - 1/k)", random_times,
       even_times, "", Formula::multi_by_gaps, Relation::at_most, evenly_spaced_set, certify_multi},
      {"atoms", "atoms-bound", "The best schedule for weighted times, against its bound",
       random_times, even_times, "", Formula::best_for_atoms, Relation::at_most, weighted_times,
       certify_atoms},
      {"factor", "smoothness-sharp", "The factor f when a slice of mu_D moves early, against 1",
       usual_reach, tiny_reach, "s", Formula::perturbed_factor, Relation::at_most, reach_problem,
       certify_factor},
      {"go-on", "continuation", "S/x at the end of a list, against the most that can go on",
       "S/x uniform from 1 to r, and r from 4 to 8", "S/x within 2 ulps of that limit", "r",
       Formula::continuation, Relation::at_most, list_end_problem, certify_continuation},
      {"fastest", "first-single",
       "The least ratio for one time and a first contract of 1, against its limit",
       "a time uniform in [1, 1024], and r from 4 to 8", "a time from 2^20 to 2^60", "r",
       Formula::fastest_ratio, Relation::at_most, one_time_problem, certify_fastest},
      {"geometric", "geometric-bound", "The bound for the base b, against 4 ln 2",
       "b from 2.1 to 6", "b from 1 to 4 ulps above 2", "b", Formula::geometric_bound,
       Relation::at_most, base_problem, certify_geometric},
      {"shared-ratio", "processors-robustness",
       "The ratio at one time on m = 2 to 8 processors, against r", "a time uniform in [1, 1024]",
       "a time within 2 ulps of a finish time", "", Formula::ratio, Relation::at_most,
       member_and_time<8>, certify_shared_ratio},
      {"shared-phase", "processors-dominance",
       "The best phase on m processors by trying each time, against X(0)", random_times, even_times,
       "", Formula::multi_by_trial, Relation::at_most, weighted_times<8>, certify_shared_phase},
      {"shared-select", "processors-portfolio",
       "The best of n phases on m processors, against its bound", random_times, even_times, "",
       Formula::select_on_points, Relation::at_most, times_and_size<8>, certify_shared_selection},
      {"shared-atoms", "processors-multi",
       "The best schedule for weighted times on m processors, against its bound", random_times,
       even_times, "", Formula::best_for_atoms, Relation::at_most, weighted_times<8>,
       certify_shared_atoms}};
  return trials;
}

}  // namespace consched
