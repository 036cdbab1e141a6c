#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/first/first_class.hpp"

namespace consched {
namespace {

struct OneTime {
  FirstClass among;
  Rational time;
  Schedule planned;
  Rational ratio;
};

OneTime planned_for(const Instance& instance) {
  const Points& points = points_in(instance);
  require_hypothesis(points.earliest() == points.latest(), "one predicted time");
  const FirstClass among{given(instance.first), given(instance.robustness)};
  require_class(among);
  const Schedule planned = best_for_one_time(among, points.latest());
  return {among, points.latest(), planned,
          points.latest() / planned.profit(points.latest()).coefficient()};
}

Comparison first_single_conclusion(const Instance& instance) {
  const OneTime one = planned_for(instance);
  return {"the least ratio is at most the smaller root", one.ratio, Relation::at_most,
          least_growth(one.among.robustness)};
}

void append_rival(const Schedule& rival, const OneTime& one, std::vector<Comparison>& steps) {
  require_hypothesis(
      rival.lengths().front() <= one.among.first && rival.robustness() <= one.among.robustness,
      "contracts that start with at most `first` and keep the robustness");
  bool behind = true;
  Rational length = one.among.first;
  Rational finish = length;
  Rational longest;
  for (const Rational& rival_finish : rival.finishes()) {
    // A contract that is no longer than an earlier one only takes time, and gets no index.
    if (rival.profit(rival_finish).coefficient() == longest) {
      continue;
    }
    longest = rival.profit(rival_finish).coefficient();
    behind = behind && longest <= length && rival_finish * length >= finish * longest;
    length = one.among.robustness * length - finish;
    finish += length;
  }
  steps.push_back(fact("at no index has the rival a longer contract or a smaller rho", behind));
  steps.push_back(
      {"the rival earns no more", rival.profit(one.time), Relation::at_most, one.time / one.ratio});
}

std::vector<Comparison> first_single_steps(const Instance& instance) {
  const OneTime one = planned_for(instance);
  const Rational& first = one.among.first;
  const Rational& robustness = one.among.robustness;
  Rational length = first;
  Rational finish = first;
  Rational least = std::max(finish, one.time) / length;
  long finished = 0;
  for (; finish <= one.time; ++finished) {
    length = robustness * length - finish;
    finish += length;
    least = std::min(least, std::max(finish, one.time) / length);
  }
  std::vector<Comparison> steps{
      {"the plan's ratio is the minimum along the fastest schedule", one.ratio, Relation::equal,
       least},
      fact("the plan is of the class",
           one.planned.lengths().front() <= first && one.planned.robustness() <= robustness),
      {"after n contracts the ratio is at least n/(n + 1) of the root", one.ratio,
       Relation::at_least, least_growth(robustness) * fraction(finished, finished + 1)}};
  if (!instance.contracts.empty()) {
    append_rival(Schedule(instance.contracts), one, steps);
  }
  return steps;
}

Instance one_time(const Rational& time, const Rational& robustness) {
  return {.advice = Points::equally_likely({time}), .first = 1, .robustness = robustness};
}

std::vector<Instance> first_single_extremal() {
  std::vector<Instance> instances;
  for (const Rational& robustness : {fraction(9, 2), Rational(5), Rational(8)}) {
    instances.push_back(one_time(1 / hair(), robustness));
    instances.back().within = tight_margin();
  }
  // For r = 4 the root is approached only as 1/n. The times are a finish, and a tie between two.
  for (const Rational& time : {1 / hair(), Rational(12), fraction(64, 5), fraction(1, 2)}) {
    instances.push_back(one_time(time, 4));
  }
  return instances;
}

Instance random_one_time(Random& random) {
  const Rational first = random_time(random);
  const Rational robustness = random_robustness(random);
  Instance instance{.first = first, .robustness = robustness};
  instance.contracts = random_robust_list(random, first, robustness);
  const bool at_finish = random.between(0, 1) == 0;
  instance.advice =
      Points::equally_likely({at_finish ? sum(instance.contracts) : random_time(random)});
  return instance;
}

}  // namespace

Claim first_single_claim() {
  return {.id = "first-single",
          .statement =
              "With a first contract of at most T and robustness r, the least ratio at one time t "
              "is the minimum of max(S, t)/x along the fastest schedule. It is at most the smaller "
              "root of p^2 - rp + r, and tends to it as t/T grows.",
          .required = {"advice", "first", "robustness"},
          .optional = {"contracts"},
          .conclusion = first_single_conclusion,
          .steps = first_single_steps,
          .extremal = first_single_extremal,
          .random = random_one_time,
          .space = [](long size) -> SearchSpace {
            return {1, [size](std::span<const double> point) {
                      return one_time(1 / size_at(point[0], 24), 4 + fraction(size, 2));
                    }};
          },
          .largest_search = 3};
}

}  // namespace consched
