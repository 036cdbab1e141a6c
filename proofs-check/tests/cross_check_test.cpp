// The planner against the model extracted from Coq. Both print reduced fractions, so equal text
// means equal rationals.

#include <fmt/core.h>

#include "consched/number/parse.hpp"
#include "consched/plan/certificate.hpp"
#include "consched/plan/consistency.hpp"
#include "consched/plan/portfolio.hpp"
#include "proofs-check/tests/oracle.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

class CrossCheck : public testing::Test {
 protected:
  void advise(const Points& points) const {
    std::string line = "advice";
    for (const Atom& atom : points.atoms()) {
      line += " " + atom.time.str() + " " + atom.weight.str();
    }
    oracle_.tell(line + "\n");
  }

  void expect_model(const std::string& query, const Radical& ours) const {
    const std::string theirs = oracle_.ask(query + "\n");
    expect(theirs == ours.str(),
           fmt::format("{}: the model has {}, the C++ {}", query, theirs, ours.str()));
  }

  void expect_value(Objective objective, const Radical& finish, const Radical& ours) const {
    expect_model(fmt::format("value {} {}", name_of(objective), finish.str()), ours);
  }

  void expect_verdict(const Points& points, Objective objective, const Aligned& choice,
                      std::string_view verdict) const {
    const std::string text = certificate_text(points, objective, choice);
    const std::string said = oracle_.ask("check\n" + text);
    expect(said == verdict,
           fmt::format("the checker says {}, not {}, of\n{}", said, verdict, text));
  }

  Rational portfolio_power(long size, long index) const {
    return Rational(
        parse_rational(oracle_.ask(fmt::format("portfolio-power {} {}\n", size, index))));
  }

 private:
  Oracle oracle_{CONSCHED_ORACLE};
};

TEST_F(CrossCheck, ConsistenciesOptimaAndCertificates) {
  for_all(10000, [this] {
    const Schedule schedule = rational_schedule();
    const Points points = few_points(schedule);
    const Objective objective = any_objective();
    advise(points);

    replay_evaluate(points, schedule, objective_option(objective));
    const Rational time = time_near(schedule);
    expect_model(fmt::format("profit {} {}", schedule.phase().str(), time.str()),
                 schedule.profit(time));
    const Radical value = discrete_consistency(schedule, points, objective);
    expect_value(objective, schedule.phase(), value);

    replay_plan(points, objective_option(objective));
    const Aligned best = discrete_optimum(points, objective);
    expect_model(fmt::format("optimum {}", name_of(objective)), best.consistency);
    expect_value(objective, best.phase, best.consistency);

    if (objective != Objective::average) {
      expect_verdict(points, objective, best, "accepted");
      expect_verdict(points, objective, {schedule.phase().coefficient(), value.coefficient()},
                     value == best.consistency ? "accepted" : "not-optimal");
    }
  });
}

TEST_F(CrossCheck, GapsAndTheParetoFront) {
  for_all(1000, [this] {
    const Points points = few_points();
    advise(points);
    replay_plan(points, "--front");
    for (const Aligned& aligned : aligned_worst_cases(points)) {
      expect_value(Objective::worst, aligned.phase, aligned.consistency);
    }
    for (const FrontPoint& point : pareto_front(points)) {
      expect_value(Objective::worst, point.phase, point.worst);
      expect_value(Objective::average, point.phase, point.average.rational().value_or(0));
    }
  });
}

TEST_F(CrossCheck, PortfolioSelection) {
  for_all(1000, [this] {
    const long size = pick(1, 8);
    const Points points = few_points(Schedule::portfolio_member(pick(0, size - 1), size));
    advise(points);
    replay_plan(points, fmt::format("--portfolio {}", size));
    const Selection chosen = select_from_portfolio(points, size);
    const Radical value = chosen.consistency.radical().value_or(Radical());
    const Rational power =
        ldexp(pow(value.coefficient(), size), (value.exponent() * size).to_long());
    expect_model(fmt::format("portfolio-power {} {}", size, chosen.index), power);
    for (long index = 0; index < size; ++index) {
      const Rational other = portfolio_power(size, index);
      expect(index < chosen.index ? other > power : other >= power,
             fmt::format("the model prefers X({}/{})", index, size));
    }
  });
}

// The model's optimum is quadratic, so here the checker vouches for optimality.
TEST_F(CrossCheck, ThousandsOfSamples) {
  for_all(30, [this] {
    const Points points = sampled_points(pick(100, 4000));
    for (const Objective objective : {Objective::expected, Objective::worst}) {
      replay_plan(points, objective_option(objective));
      expect_verdict(points, objective, discrete_optimum(points, objective), "accepted");
    }
  });
}

}  // namespace
}  // namespace consched::gen
