// The geometric planner on any platform, against a simulation of the contracts. That knows nothing
// of phases, of the robustness or of a formula for the profit.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "consched/evaluate/consistency.hpp"
#include "consched/input/expression.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/plan/geometric/optimum.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "consched/plan/planner.hpp"
#include "property-tests/property.hpp"
#include "tests/reference.hpp"

namespace consched::gen {
namespace {

Growth some_growth(long most = 12) {
  const long processors = pick(1, one_in(3) ? most : 4);
  return Growth(Platform{processors, pick(1, 4)});
}

/// That, or a base that no platform has by itself.
Growth some_given_growth() {
  const Growth own = some_growth();
  const Rational base = one_in(3) ? pick(3, 1000) : fraction(pick(11, 40), 10);
  return one_in(2) ? Growth(own.platform(), base) : own;
}

std::string platform_options(const Growth& growth) {
  return fmt::format(" --processors {} --problems {}", growth.platform().processors,
                     growth.platform().problems);
}

/// The profit from each finish on, from before one time to after another.
std::map<Radical, Radical> simulated_profits(const Growth& growth, Radical finish,
                                             const Rational& earliest, const Rational& latest) {
  const auto [processors, problems] = growth.platform();
  while (finish > Radical(earliest)) {
    finish = finish / growth.base();
  }
  finish = finish / pow(growth.base(), processors + problems + 1);
  std::map<long, Radical> free_since;
  std::vector<Radical> longest(static_cast<std::size_t>(problems));
  std::map<Radical, Radical> profits;
  for (long count = 0; finish <= growth.base() * latest; finish = finish * growth.base()) {
    for (long team = 0; team < std::gcd(processors, problems); ++team, ++count) {
      const Radical start = std::exchange(free_since[count % processors], finish);
      // A processor's first contract is left out, as it would start at 0.
      if (start != Radical()) {
        longest[static_cast<std::size_t>(count % problems)] =
            (Real(finish) - start).radical().value_or(Radical());
      }
    }
    profits[finish] = std::ranges::min(longest);
  }
  return profits;
}

/// What the objective minimises. For `expected` it is the negated profit, which is an exact sum.
Real simulated_loss(const Growth& growth, const Radical& finish, const Points& points,
                    Objective objective) {
  const auto profits = simulated_profits(growth, finish, points.earliest(), points.latest());
  std::vector<Real> terms;
  Radical worst;
  for (const auto& [time, weight] : points.atoms()) {
    const Radical& profit = std::prev(profits.upper_bound(time))->second;
    worst = std::max(worst, time / profit);
    terms.emplace_back((objective == Objective::expected ? profit * Radical(-1) : time / profit) *
                       (weight / points.total_weight()));
  }
  return objective == Objective::worst ? worst : sum(terms);
}

Real ratio_from(const Real& loss, const Points& points, Objective objective) {
  return objective == Objective::expected ? -points.mean() / loss : loss;
}

/// The finishes from 1 to before the base of the schedules that finish at an advised time.
std::set<Radical> aligned_finishes(const Growth& growth, const Points& points) {
  std::set<Radical> finishes;
  for (const Atom& atom : points.atoms()) {
    Radical finish = atom.time;
    while (finish < Radical(1)) {
      finish = finish * growth.base();
    }
    while (finish >= growth.base()) {
      finish = finish / growth.base();
    }
    finishes.insert(finish);
  }
  return finishes;
}

Rational just_above(const Radical& time) { return time.enclose(150).upper(); }

/// The phases 1 and x have the same expected profit, in each power of the base, or very nearly.
Points tied_in_every_root(const Growth& growth) {
  const long round = growth.platform().team().processors;
  const Rational x = 1 + (growth.base().enclose(8).lower() - 1) / pick(4, 9);
  const Rational cycle = pow(growth.base(), round).coefficient();
  std::vector<Atom> atoms;
  for (long k = 0; k < round; ++k) {
    const Rational own = pow(x, -2 * k);
    const Rational next = k + 1 < round ? own / x : x / cycle;
    atoms.push_back({k > 0 ? just_above(pow(growth.base(), k)) : 1, own});
    atoms.push_back({k > 0 ? just_above(pow(growth.base(), k) * x) : x, (own - next) / (x - 1)});
  }
  atoms.front().weight += ldexp(pick_signed(1), -200);
  return Points(std::move(atoms));
}

/// Short decimals, and times on or beside the finishes of the schedule with this one.
Points points_around(const Growth& growth, const Radical& finish) {
  return Points(pick_list(8, [=] {
    const Interval near = (finish * pow(growth.base(), pick_signed(4))).enclose(pick(40, 150));
    const Rational round = pow(growth.base(), growth.platform().team().processors).coefficient();
    const std::array times{fraction(pick(2, 400), 10), near.lower(), near.upper(),
                           finish.coefficient() * pow(round, pick(0, 1))};
    return Atom{times.at(static_cast<std::size_t>(one_in(2) ? pick(1, 3) : 0)), pick(1, 9)};
  }));
}

Points points_for(const Growth& growth) {
  return one_in(6) ? tied_in_every_root(growth)
                   : points_around(growth, one_in(2) ? fraction(pick(10, 99), 10) : 1);
}

Rational simulated_worst_within(const Growth& growth, const Radical& finish, const Points& points,
                                const Rational& radius) {
  const auto profits = simulated_profits(growth, finish, points.earliest(), points.latest());
  const auto near = [](const Radical& x) { return x.rational().value_or(x.enclose(256).lower()); };
  return knapsack_worst_within(points, radius, [&](const Rational& time) {
    const auto last = std::prev(profits.upper_bound(time));
    return PlainStair{near(last->first), near(std::next(last)->first),
                      near(std::prev(last)->second), near(last->second)};
  });
}

TEST(AnyBase, ThePlanIsTheFirstBestOfTheAlignedSchedules) {
  for_all(150, [] {
    const Growth growth = some_growth();
    const Points points = points_for(growth);
    const Objective objective = any_objective();
    replay_plan(points, objective_option(objective) + platform_options(growth));
    std::optional<std::pair<Radical, Real>> best;
    for (const Radical& finish : aligned_finishes(growth, points)) {
      const Real loss = simulated_loss(growth, finish, points, objective);
      if (!best || less(loss, best->second) == Truth::yes) {
        best.emplace(finish, loss);
      }
    }
    const auto [finish, loss] = best.value();
    const Plan plan = make_plan(points, {.objective = objective, .platform = growth.platform()});
    expect(plan.schedule.geometric().value().phase() == finish && plan.optimal,
           "it has the lowest of the best phases, and says so");
    const Real ratio = ratio_from(loss, points, objective);
    expect(agree(plan.consistency, ratio, 200) && plan.consistency.rational() == ratio.rational(),
           "it reports its consistency, exactly if that is rational");
    expect(not_above(ratio, plan.guarantee.value().bound), "it meets its guarantee");
    const Rational other = fraction(pick(100, 200), 100);
    expect(at_most(loss, simulated_loss(growth, other, points, objective)) == Truth::yes,
           "a schedule that is not aligned is no better");
  });
}

TEST(AnyBase, SelectionTakesTheFirstBestMember) {
  for_all(80, [] {
    const Growth growth = some_growth();
    const long size = pick(1, 12);
    const Rational stretch = one_in(3) ? fraction(100, pick(50, 99)) : 1;
    const auto member = [&](long j) { return pow(growth.base(), fraction(-j, size)) * stretch; };
    const Points points = points_around(growth, member(pick(0, size - 1)));
    replay_plan(points, fmt::format("--portfolio {} --margin {}{}", size, (1 - 1 / stretch).str(),
                                    platform_options(growth)));
    const Selection chosen = select_from_portfolio(points, size, {}, stretch, growth);
    const Real own = simulated_loss(growth, member(chosen.index), points, Objective::expected);
    expect(agree(chosen.consistency, -points.mean() / own), "it reports its consistency");
    for (long j = 0; j < size; ++j) {
      expect(at_most(own, simulated_loss(growth, member(j), points, Objective::expected)) ==
                 Truth::yes,
             "no member is better");
    }
  });
}

TEST(AnyBase, TheFrontIsThatOfAllPairs) {
  for_all(60, [] {
    const Growth growth = some_growth(6);
    const Points points = points_for(growth);
    replay_plan(points, "--front" + platform_options(growth));
    std::vector<FrontPoint> all;
    for (const Radical& finish : aligned_finishes(growth, points)) {
      all.push_back({finish,
                     simulated_loss(growth, finish, points, Objective::worst).radical().value(),
                     simulated_loss(growth, finish, points, Objective::average)});
    }
    std::vector<FrontPoint> front;
    std::ranges::copy_if(all, std::back_inserter(front), [&](const FrontPoint& own) {
      return std::ranges::none_of(all, [&](const FrontPoint& other) {
        const int side = sign(other.average - own.average).value();
        return other.worst <= own.worst && side <= 0 &&
               (other.worst < own.worst || side < 0 || other.phase < own.phase);
      });
    });
    std::ranges::sort(front, {}, &FrontPoint::worst);
    const std::vector<FrontPoint> found = pareto_front(points, growth);
    expect(found == front, "the two agree");
    for (const FrontPoint& point : found) {
      expect(aligned_finishes(growth, Points::equally_likely({point.finish})).contains(point.phase),
             "the finish that is given names the schedule");
    }
  });
}

/// The least ratio of all aligned schedules, by one sweep over the phases in floating point.
double swept_optimum(const std::vector<double>& times, const Growth& growth, Objective objective) {
  const double base = Real(growth.base()).approximate();
  // Each time's phase, and its next finish if there is a finish at 1.
  std::vector<std::pair<double, double>> folded;
  long double total = 0;
  long double finishes = 0;
  long double shares = 0;
  for (const double time : times) {
    const double last = std::pow(base, std::floor(std::log(time) / std::log(base)));
    folded.emplace_back(time / last, last * base);
    total += time;
    finishes += last * base;
    shares += time / (last * base);
  }
  std::ranges::sort(folded);
  long double least = 1;
  double before = folded.back().first / base;
  for (const auto& [phase, next] : folded) {
    const std::array<long double, 3> ratios{total / (phase * finishes), before / phase,
                                            shares / (phase * static_cast<double>(times.size()))};
    least = std::min(least, ratios.at(static_cast<std::size_t>(objective)));
    before = phase;
    finishes -= next - next / base;
    shares += phase - phase / base;
  }
  return static_cast<double>(least) * Real(growth.robustness()).approximate();
}

// From 2^17 rows on, the histogram has all its buckets and is filled by several threads.
TEST(AnyBase, ALongLogGetsTheOptimumOfASweep) {
  for_all(3, [] {
    const Growth growth = some_growth(64);
    Random random(static_cast<std::uint64_t>(pick(0, 1000000)));
    const long largest = one_in(2) ? 1L << 40 : 50000;
    PointsBuilder rows;
    std::vector<double> times;
    while (times.size() < 140000) {
      const long digits = random.between(1, largest);
      rows.add(Decimal{static_cast<std::uint64_t>(digits), -2});
      times.push_back(static_cast<double>(digits) / 100);
    }
    const Points points(std::move(rows));
    for (const Objective objective : {Objective::expected, Objective::worst, Objective::average}) {
      const double own = best_aligned(points, objective, growth).consistency.approximate();
      expect(std::abs(own / swept_optimum(times, growth, objective) - 1) < 1e-11, "the two agree");
    }
  });
}

Rational some_radius(const Advice& advice, const Growth& growth) {
  const Rational room = ((growth.base() - Real(1)) * advice.mean()).tighten(8).with_bits(8).lower();
  return ldexp(room, -pick(1, 12));
}

TEST(AnyBase, TheWorstCaseIsThatOfTheKnapsack) {
  for_all(150, [] {
    const Growth growth = some_given_growth();
    const Radical finish(fraction(pick(10, 99), 10), one_in(4) ? fraction(1, 5) : 0);
    const Geometric schedule = Geometric::finishing_at(finish, growth);
    const Points points = points_around(growth, finish);
    const Rational radius = some_radius(points, growth);
    replay_evaluate(points, schedule,
                    fmt::format("{}{} --base '{}'", tolerance_option(radius),
                                platform_options(growth), growth.base().str()));
    const Rational worst = simulated_worst_within(growth, finish, points, radius);
    const Real own = worst_within(schedule, points, radius).ratio;
    expect(finish.rational() && growth.base().rational() ? own.rational() == worst
                                                         : agree(own, worst, 100),
           "the exact adversary agrees");
    if (one_in(4)) {
      const Real enclosed = worst_within(schedule, points.with_exact(false), radius).ratio;
      expect(enclosed.enclose(64).overlaps(Interval(worst, 100)),
             "so does the one that works with enclosures");
    }
  });
}

TEST(AnyBase, NoScheduleBeatsTheRobustPlanByMoreThanItsGap) {
  for_all(20, [] {
    const Growth growth = some_growth();
    const Points points = points_around(growth, Radical(1));
    const Rational radius = some_radius(points, growth);
    const Rational gap = pow(Rational(10), -pick(3, 6));
    replay_plan(points,
                tolerance_option(radius) + " --gap " + gap.str() + platform_options(growth));
    const Optimum best = best_schedule_within(points, radius, gap, {}, growth);
    expect(best.gap >= 0 && best.gap <= gap, "the gap is the one asked for");
    const Rational value = simulated_worst_within(growth, best.schedule.phase(), points, radius);
    std::set<Radical> rivals = aligned_finishes(growth, points);
    for (long level = 2; level < 18; level += 2) {
      rivals.insert(best.schedule.phase() * (1 + ldexp(Rational(one_in(2) ? 1 : -1), -level)));
    }
    for (const Radical& rival : rivals) {
      expect(not_above(value,
                       (1 + best.gap) * simulated_worst_within(growth, rival, points, radius), 100),
             "a rival is not better by more than the gap");
    }
  });
}

Advice some_family() {
  const std::array texts{"normal(50,{})",
                         "uniform({},12)",
                         "hardest({})",
                         "pareto(2.5,{})",
                         "cap(weibull(2,{}),5.7)",
                         "lognormal({},0.1)",
                         "gamma(30,{})",
                         "mix(1:points({}),9:normal(5,0.3))"};
  const char* text = texts.at(static_cast<std::size_t>(pick(0, texts.size() - 1)));
  return parse_advice(fmt::format(fmt::runtime(text), pick(1, 9)));
}

TEST(AnyBase, NoScheduleBeatsAContinuousPlanByMoreThanItsGap) {
  for_all(30, [] {
    const Growth growth = some_growth(6);
    const Advice advice = some_family();
    constexpr long size = 12;
    PlanProblem problem{.gap = fraction(1, 100000), .platform = growth.platform()};
    std::string options = "--gap 1e-5";
    if (one_in(4)) {
      problem.among = Portfolio{size};
      options = "--portfolio 12";
    } else if (one_in(3)) {
      problem.tolerance = Radius{some_radius(advice, growth)};
      options += " " + tolerance_option(problem.tolerance->amount);
    }
    replay_plan(advice, options + platform_options(growth));
    const Plan plan = make_plan(advice, problem);
    expect(plan.gap <= problem.wanted_gap(), "the gap is the one asked for");
    expect(not_above(plan.consistency, plan.guarantee.value().bound), "it meets its guarantee");
    const Geometric own = plan.schedule.geometric().value();
    const auto value = [&](const Radical& finish) {
      const Real radius = problem.tolerance.value_or(Radius()).of(advice);
      return worst_within(Geometric::finishing_at(finish, growth), advice, radius).ratio;
    };
    const Real least = value(own.phase()) / (1 + plan.gap);
    for (long j = 0; j < size; j += problem.tolerance ? 3 : 1) {
      const Rational step =
          problem.portfolio() != nullptr || one_in(2) ? fraction(j, size) : fraction(j - 5, 500);
      expect(not_above(least, value(own.phase() * pow(growth.base(), step)), 24),
             "a rival is no better");
    }
  });
}

TEST(AnyBase, AContinuousWorstCaseIsNearThatOfNearbyPoints) {
  for_all(25, [] {
    const Growth growth = some_given_growth();
    const Rational finish = fraction(pick(10, 99), 10);
    const Rational low = pick(1, 9);
    const Rational width = low * fraction(pick(1, 100), 100);
    constexpr long cells = 64;
    const Points middles = cell_middles(low, width, cells);
    const Rational distance = width / (4 * cells);
    const Rational radius = distance * pick(1, 40);
    const Advice advice = uniform(low, low + width);
    const Geometric schedule = Geometric::finishing_at(finish, growth);
    replay_evaluate(advice, schedule,
                    fmt::format("{}{} --base '{}'", tolerance_option(radius),
                                platform_options(growth), growth.base().str()));
    const auto for_points = [&](const Rational& within) {
      return simulated_worst_within(growth, finish, middles, within);
    };
    const Real worst = worst_within(schedule, advice, radius).ratio;
    expect(not_above(for_points(radius - distance), worst, 24) &&
               not_above(worst, for_points(radius + distance), 24),
           "the triangle inequality brackets it");
  });
}

}  // namespace
}  // namespace consched::gen
