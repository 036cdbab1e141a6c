#include <algorithm>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/first/first_class.hpp"

namespace consched {
namespace {

constexpr long contracts_followed = 24;

/// All that the future of a list depends on.
struct ListEnd {
  Rational longest;
  Rational finish;
  Rational robustness;

  Rational rho() const { return finish / longest; }
  bool goes_on() const { return can_go_on(longest, finish, robustness); }
  ListEnd with(const Rational& length) const {
    return {std::max(longest, length), finish + length, robustness};
  }
  ListEnd continued() const { return with(next_length(longest, finish, robustness)); }
  Real larger_root() const { return robustness - least_growth(robustness); }
};

ListEnd end_of(const Instance& instance) {
  const Schedule list(instance.contracts);
  const Rational& robustness = given(instance.robustness);
  require_hypothesis(list.robustness() <= robustness, "contracts that keep the robustness");
  return {std::ranges::max(list.lengths()), list.finishes().back(), robustness};
}

Comparison continuation_conclusion(const Instance& instance) {
  const ListEnd end = end_of(instance);
  if (end.goes_on()) {
    return {"after the next contract, rho is still at most the larger root", end.continued().rho(),
            Relation::at_most, end.larger_root()};
  }
  return {"even the longest next contract raises rho", end.rho() * (end.robustness - end.rho()),
          Relation::less, end.robustness};
}

void append_going_on(ListEnd end, std::vector<Comparison>& steps) {
  bool valid = true;
  for (long i = 0; i < contracts_followed; ++i) {
    const ListEnd next = end.continued();
    valid = valid && next.longest > end.longest && next.longest <= 2 * end.longest &&
            next.finish <= end.robustness * end.longest && next.goes_on();
    end = next;
  }
  steps.push_back(fact("the next lengths rise, keep the robustness and can go on", valid));
}

/// Whatever comes next, ρ rises by at least (ρ² − rρ + r)/r, which is least at r/2. At ρ = r no
/// contract fits any more.
void append_dying(ListEnd end, std::vector<Comparison>& steps) {
  const Rational r = end.robustness;
  const Rational slowest = std::max(end.rho(), r / 2);
  const Rational rise = (slowest * slowest - r * slowest + r) / r;
  const Rational predicted = std::min(end.rho() + contracts_followed * rise, r);
  for (long i = 0; i < contracts_followed && end.rho() < r; ++i) {
    end = end.with(r * end.longest - end.finish);
  }
  steps.push_back({"rho rises by a fixed amount at least", rise, Relation::greater, 0});
  steps.push_back({"the longest contracts run out as soon as that predicts", end.rho(),
                   Relation::at_least, predicted});
}

std::vector<Comparison> continuation_steps(const Instance& instance) {
  const ListEnd end = end_of(instance);
  std::vector<Comparison> steps;
  if (end.robustness >= 4) {
    steps.push_back({"the test in fractions agrees with the root", end.rho(),
                     end.goes_on() ? Relation::at_most : Relation::greater, end.larger_root()});
  } else {
    steps.push_back(fact("no list can go on below a robustness of 4", !end.goes_on()));
  }
  (end.goes_on() ? append_going_on : append_dying)(end, steps);
  return steps;
}

std::vector<Instance> continuation_extremal() {
  std::vector<Instance> instances;
  for (const Rational& root : {Rational(2), Rational(3), Rational(7)}) {
    for (const long side : {-1, 0, 1}) {
      instances.push_back(list_ending_at(root + side * hair(), root * root / (root - 1)));
    }
  }
  const Rational below = just_below(5 - least_growth(5));
  instances.push_back(list_ending_at(below, 5));
  instances.push_back(list_ending_at(below * (1 + 4 * hair()), 5));
  instances.push_back(list_ending_at(2, 4 - hair()));
  for (Instance& instance : instances) {
    instance.within = tight_margin();
  }
  return instances;
}

Instance random_list(Random& random) {
  const Rational robustness =
      random.between(0, 5) == 0 ? 4 - 2 * random_share(random) : random_robustness(random);
  const Rational first = random_time(random);
  return {.robustness = robustness, .contracts = random_robust_list(random, first, robustness)};
}

}  // namespace

Claim continuation_claim() {
  return {.id = "continuation",
          .statement =
              "An r-robust list with total S and longest contract x can go on for ever exactly "
              "when S/x is at most the larger root of p^2 - rp + r, and then min(2x, rx - S) can "
              "always come next. None can for r < 4.",
          .required = {"contracts", "robustness"},
          .conclusion = continuation_conclusion,
          .steps = continuation_steps,
          .extremal = continuation_extremal,
          .random = random_list,
          .space = [](long size) -> SearchSpace {
            return {1, [size](std::span<const double> point) {
                      const Rational robustness = 3 + size;
                      return list_ending_at(1 + (phase_at(point[0]) - 1) * (robustness - 1),
                                            robustness);
                    }};
          },
          .largest_search = 3};
}

}  // namespace consched
