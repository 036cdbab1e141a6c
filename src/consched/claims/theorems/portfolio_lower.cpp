#include <algorithm>
#include <set>

#include "consched/claims/catalog.hpp"
#include "consched/claims/constructions.hpp"
#include "consched/claims/sweep.hpp"
#include "consched/plan/bounds.hpp"

namespace consched {
namespace {

/// The proof's distribution for a collection: an atom at c_k(1 − δ) for each phase c_k, with a
/// weight proportional to 1/c_(k−1) − 1/c_k. Irrational phases make both irrational, so it is no
/// `Points`; the sums telescope, so they stay exact.
class DefeatingAdvice {
 public:
  explicit DefeatingAdvice(const Instance& instance) {
    Rational delta = given(instance.epsilon);
    require_hypothesis(delta.sign() > 0 && delta < 1, "an epsilon between 0 and 1");
    std::set<Radical> distinct;
    for (const Radical& finish : instance.finishes) {
      distinct.insert(Geometric::finishing_at(finish).phase());
    }
    phases_.assign(distinct.begin(), distinct.end());
    for (std::size_t k = 0; k < phases_.size(); ++k) {
      const Radical before = phase_before(phases_, k);
      // An atom must stay after the phase before its own.
      while (phases_[k] * (1 - delta) <= before) {
        delta /= 16;
      }
      // Before the factor the weights sum to 2/c − 1/c for the last phase c.
      weights_.push_back(Real(phases_.back() / before) - phases_.back() / phases_[k]);
    }
    for (const Radical& phase : phases_) {
      times_.push_back(phase * (1 - delta));
    }
  }

  const std::vector<Radical>& phases() const { return phases_; }
  const std::vector<Real>& weights() const { return weights_; }

  Real mean() const {
    return expectation([](const Radical& time) { return time; });
  }

  Real profit(const Radical& phase) const {
    const Geometric schedule = Geometric::finishing_at(phase);
    return expectation([&](const Radical& time) { return schedule.profit(time); });
  }

 private:
  Real expectation(const std::function<Radical(const Radical&)>& of) const {
    std::vector<Real> terms;
    terms.reserve(times_.size());
    for (std::size_t k = 0; k < times_.size(); ++k) {
      terms.push_back(weights_[k] * of(times_[k]));
    }
    return sum(terms);
  }

  std::vector<Radical> phases_;
  std::vector<Radical> times_;
  std::vector<Real> weights_;
};

/// The steps show that the other schedules have the same consistency as the first.
Comparison portfolio_lower_conclusion(const Instance& instance) {
  const DefeatingAdvice advice(instance);
  return {"the collection's consistency is at least the bound",
          advice.mean() / advice.profit(advice.phases().front()), Relation::at_least,
          (1 - given(instance.epsilon)) * portfolio_bound(std::ssize(instance.finishes))};
}

std::vector<Comparison> portfolio_lower_steps(const Instance& instance) {
  const DefeatingAdvice advice(instance);
  std::vector<Comparison> steps{
      {"the weights sum to 1", sum(advice.weights()), Relation::equal, 1}};
  for (const Real& weight : advice.weights()) {
    steps.push_back({"every weight is positive", weight, Relation::greater, 0});
  }
  const Radical common = ldexp(advice.phases().back(), -2);
  for (const Radical& phase : advice.phases()) {
    steps.push_back({"every schedule has the same expected profit", advice.profit(phase),
                     Relation::equal, common});
  }
  return steps;
}

std::vector<Instance> portfolio_lower_extremal() {
  std::vector<Instance> instances;
  for (const long size : {1, 2, 3, 4, 5, 6, 8, 16}) {
    Instance even{.finishes = even_phases(size), .epsilon = hair(), .within = tight_margin()};
    instances.push_back(even);
    even.finishes.back() = just_below(even.finishes.back());
    instances.push_back(std::move(even));
  }
  return instances;
}

}  // namespace

Claim portfolio_lower_claim() {
  return {
      .id = "portfolio-lower",
      .reference = "Theorem 5, corrected",
      .statement =
          "For any n 4-robust schedules and epsilon > 0 there is advice on at most n points under "
          "which each has consistency at least (1 - epsilon) 4n(2^(1/n) - 1).",
      .required = {"finish", "epsilon"},
      .conclusion = portfolio_lower_conclusion,
      .steps = portfolio_lower_steps,
      .extremal = portfolio_lower_extremal,
      .random =
          [](Random& random) {
            Instance instance{.epsilon = random_share(random)};
            instance.finishes.resize(static_cast<std::size_t>(random.between(1, 12)));
            std::ranges::generate(instance.finishes, [&] { return random_finish(random); });
            return instance;
          },
      .space = [](long size) -> SearchSpace {
        return {static_cast<std::size_t>(size), [](std::span<const double> point) {
                  Instance instance{.epsilon = fraction(1, 1000000)};
                  std::ranges::transform(point, std::back_inserter(instance.finishes), phase_at);
                  return instance;
                }};
      },
      .largest_search = 6};
}

}  // namespace consched
