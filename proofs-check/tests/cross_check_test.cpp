// The planner against the model extracted from Coq. Both print reduced fractions, so equal text
// means equal rationals.

#include <fmt/format.h>

#include "consched/certificate/certificate.hpp"
#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/worst_case/list_adversary.hpp"
#include "consched/number/parse.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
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
    expect_verdict(points,
                   {.schedule = Geometric::finishing_at(choice.phase),
                    .objective = objective,
                    .consistency = choice.consistency,
                    .optimal = true},
                   verdict);
  }

  void expect_verdict(const Points& points, const CertifiedClaims& claims,
                      std::string_view verdict = "accepted") const {
    const std::string text = certificate_text(points, claims);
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
    const Geometric schedule = rational_schedule();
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

    expect_verdict(points, objective, best, "accepted");
    expect_verdict(points, objective, {schedule.phase().coefficient(), value.coefficient()},
                   value == best.consistency ? "accepted" : "not-optimal");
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
      expect_value(Objective::worst, point.phase.coefficient(), point.worst.coefficient());
      expect_value(Objective::average, point.phase.coefficient(),
                   point.average.rational().value_or(0));
    }
  });
}

TEST_F(CrossCheck, PortfolioSelection) {
  for_all(1000, [this] {
    const long size = pick(1, 8);
    const Points points = few_points(Geometric::portfolio_member(pick(0, size - 1), size));
    advise(points);
    replay_plan(points, fmt::format("--portfolio {}", size));
    const Selection chosen = select_from_portfolio(points, size);
    const Radical value = chosen.consistency.radical().value_or(Radical());
    const Rational power = pow(value, size).coefficient();
    expect_model(fmt::format("portfolio-power {} {}", size, chosen.index), power);
    for (long index = 0; index < size; ++index) {
      const Rational other = portfolio_power(size, index);
      expect(index < chosen.index ? other > power : other >= power,
             fmt::format("the model prefers X({}/{})", index, size));
    }
    expect_verdict(
        points,
        {.schedule = chosen.schedule, .consistency = chosen.consistency, .portfolio = size});
  });
}

TEST_F(CrossCheck, WorstCasesOfDoublingSchedules) {
  for_all(400, [this] {
    const Geometric schedule = rational_schedule();
    const Points points = few_points(schedule);
    const Rational radius = points.mean() * any_share();
    expect_verdict(points, {.schedule = schedule,
                            .consistency = consistency(schedule, points),
                            .radius = radius,
                            .worst_case = worst_within(schedule, points, radius)});
  });
}

// Small whole numbers, so that times fall on finishes, moves tie, and ρ meets ζ₂ at r = 9/2 or
// 16/3.
TEST_F(CrossCheck, WorstCasesOfLists) {
  for_all(1000, [this] {
    std::vector<Rational> lengths{pick(1, 4)};
    for (long more = pick(0, 4); more > 0; --more) {
      lengths.push_back(lengths.back() + pick(1, 2 * lengths.back().to_long()));
    }
    const Schedule list(lengths);
    std::vector<Atom> atoms;
    for (long more = pick(1, 4); more > 0; --more) {
      atoms.push_back({pick(1, 2 * list.finishes().back().to_long()), pick(1, 9)});
    }
    const Points points(atoms);
    const Rational radius = points.mean() * fraction(pick(1, 40), pick(0, 1) == 0 ? 50 : 1000);
    expect_verdict(points, {.schedule = list,
                            .consistency = consistency(list, points, Objective::expected),
                            .radius = radius,
                            .worst_case = worst_within(list, points, radius)});

    const Rational limit = std::max(list.worst_listed().ratio, fraction(pick(24, 36), 6));
    if (can_go_on(lengths.back(), list.finishes().back(), limit)) {
      const Schedule endless(lengths, limit);
      expect_verdict(points, {.schedule = endless,
                              .consistency = consistency(endless, points),
                              .radius = radius,
                              .worst_case = worst_within(endless, points, radius),
                              .within = {{lengths.front(), limit}}});
    }
  });
}

// The model's optimum is quadratic, so here the checker vouches for optimality.
TEST_F(CrossCheck, ThousandsOfSamples) {
  for_all(30, [this] {
    const Points points = sampled_points(pick(100, 4000));
    for (const Objective objective : {Objective::expected, Objective::worst, Objective::average}) {
      replay_plan(points, objective_option(objective));
      expect_verdict(points, objective, discrete_optimum(points, objective), "accepted");
    }
  });
}

}  // namespace
}  // namespace consched::gen
