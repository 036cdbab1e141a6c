#include "consched/evaluate/phases/profit_expansion.hpp"

#include "consched/evaluate/family_profit.hpp"
#include "consched/plan/geometric/phase_search.hpp"
#include "consched/plan/geometric/portfolio.hpp"
#include "tests/unit/coarse.hpp"

namespace consched {
namespace {

TEST(ProfitSum, BothTailsAreInACoarseSum) {
  std::vector<Advice> all = assorted_families();
  // Its early terms are certain, so they cannot make up for the many late ones.
  all.push_back(parse_advice("cap(pareto(1.5,1),1e30)"));
  for (const Advice& advice : all) {
    for (const Rational& phase : {Rational(1), q("57/40"), q("15/8")}) {
      const Interval fine = fine_profit(advice, phase);
      EXPECT_TRUE(encloses(
          family_profit(only_family(advice), Geometric::finishing_at(phase)).enclose(104), fine));
      for (Bits bits = 8; bits <= 28; ++bits) {
        const Interval coarse = profit_sum(*only_family(advice), phase, bits).value;
        EXPECT_TRUE(encloses(coarse, fine)) << advice.text() << " at " << bits << " bits";
        EXPECT_LE(coarse.width_magnitude(), 12 - bits) << advice.text();
      }
    }
  }
}

TEST(ProfitSum, ThePowerTailFactorCoversAllLaterTerms) {
  for (const char* text :
       {"pareto(2,1)", "shift(pareto(2,1),3)", "after(pareto(2,1),3)", "shift(pareto(1.1,1),3)"}) {
    const Advice advice = parse_advice(text);
    const Family& family = *only_family(advice);
    const auto density = [&](const Interval& t) {
      return t * exp(family.log_density(Series::variable(log(t), 2))[0]);
    };
    const Interval t(5, fine_bits);
    std::array<Interval, 3> sums;
    for (long index = 0; index < 1200; ++index) {
      const Interval later = ldexp(t, index);
      sums[0] += later * family.survival(later, fine_bits);
      sums[1] += family.excess(later);
      sums[2] += density(later);
    }
    const Interval factor = power_tail_factor(family, Interval(5, 64)).with_bits(64);
    const auto rough = [](const Interval& x) { return x.with_bits(60); };
    EXPECT_TRUE(encloses(rough(t * family.survival(t, 64)) * factor, sums[0])) << text;
    EXPECT_TRUE(encloses(rough(family.excess(t)) * factor, sums[1])) << text;
    EXPECT_TRUE(encloses(rough(density(t)) * factor, sums[2])) << text;
  }
}

TEST(ProfitExpansion, BoundsTheProfitOnWideCellsAtLowDegrees) {
  for (const Advice& advice : assorted_families()) {
    std::vector<Interval> fine;
    for (long step = 0; step <= 16; ++step) {
      fine.push_back(fine_profit(advice, 1 + fraction(step, 16)));
    }
    for (const std::size_t degree : {2UL, 3UL, 5UL}) {
      const ProfitExpansion expansion(advice.components(), 24, degree);
      for (const std::size_t steps : {2UL, 4UL, 8UL}) {
        for (std::size_t first = 0; first < 16; first += steps) {
          const Rational start = 1 + fraction(first, 16);
          const Series bound = expansion(start, start + fraction(steps, 16), fine[first] / start);
          for (std::size_t step = 1; step <= steps; ++step) {
            const Interval x = expansion.position(start, start + fraction(step, 16));
            EXPECT_NE(less(bound(x), fine[first + step]), Truth::yes)
                << advice.text() << " from " << start.str() << " at degree " << degree;
          }
        }
      }
    }
  }
}

TEST(ProfitExpansion, TheLastCoefficientHoldsThatAtEveryPhaseOfTheCell) {
  // Here the profit is 2c − 2c²/3, so at c·e^x its d-th coefficient is (2c − 2^d·2c²/3)/d!.
  const Advice advice = parse_advice("uniform(0,8)");
  for (const auto& [degree, factorial] : {std::pair(2L, 2), {3, 6}, {4, 24}}) {
    const ProfitExpansion expansion(advice.components(), 48, static_cast<std::size_t>(degree));
    for (Rational start = 1; start < q("7/4"); start += q("1/8")) {
      const Rational end = start + q("1/4");
      const Interval last =
          expansion(start, end, Interval(2 - 2 * start / 3, 64))[static_cast<std::size_t>(degree)];
      for (const Rational& c : {start, end}) {
        const Rational truth = (2 * c - ldexp(2 * c * c / 3, degree)) / factorial;
        // The earliest terms are left out.
        EXPECT_LE(last.lower(), truth + q("1e-12")) << start.str() << " at degree " << degree;
        EXPECT_GE(last.upper(), truth) << start.str() << " at degree " << degree;
      }
    }
  }
}

/// The search of base 2 tries rational phases only.
template <typename Value>
auto at_rational(Value value) {
  return [value](const Radical& phase) { return value(phase.rational().value()); };
}

TEST(PhaseSearch, DropsNoCellThatIsBetterByMoreThanTheGap) {
  // A plateau at 3, with a narrow well down to `bottom` that no coarse grid meets.
  const ProfitCurve curve(exponential(1));
  const Rational well = q("1.7001");
  for (const char* bottom : {"2.5", "2.96", "2.971", "2.98"}) {
    const auto value = [&](const Rational& phase) {
      return Interval(std::min(Rational(3), q(bottom) + 1000 * abs(phase - well)), 64);
    };
    const auto cell = [&](const Rational& start, const Rational& end) {
      return PhaseProblem::Cell{value(std::clamp(well, start, end)), value(start)};
    };
    const Optimum best = search_phases({cell, at_rational(value)}, curve, q("0.01"), {});
    EXPECT_LE(best.gap, q("0.01"));
    EXPECT_LE(value(best.schedule.phase().coefficient()).lower(), q(bottom) * (1 + best.gap));
  }
}

TEST(PhaseSearch, KeepsTheOpenCellsInItsGapWhenItGivesUp) {
  // The value is 3 wherever it is asked for, but some cells cannot rule out 2: those around one
  // phase, however deep, or more and more of them.
  const ProfitCurve curve(exponential(1));
  const auto value = [](const Rational&) { return Interval(3, 64); };
  for (const Rational& last : {q("1.7"), q("1.8")}) {
    const auto cell = [&, first = q("1.7")](const Rational& start, const Rational& end) {
      return PhaseProblem::Cell{Interval(start <= last && first <= end ? 2 : 3, 64), value(start)};
    };
    const Optimum best = search_phases({cell, at_rational(value)}, curve, q("0.01"), {});
    EXPECT_TRUE(best.gap >= q("0.5") && best.gap < q("0.6")) << best.gap.str();
  }
}

TEST(PhaseSearch, PolishesAMinimumFarBeyondTheGap) {
  // The gap allows any phase within 0.03 of the bottom.
  const ProfitCurve curve(exponential(1));
  for (const char* text : {"1.2345678", "1.5555555", "1.8181818"}) {
    const Rational bottom = q(text);
    const auto value = [&](const Rational& phase) {
      return Interval(1 + (phase - bottom) * (phase - bottom), 64);
    };
    const auto cell = [&](const Rational& start, const Rational& end) {
      return PhaseProblem::Cell{value(std::clamp(bottom, start, end)), value(start)};
    };
    const Optimum best = search_phases({cell, at_rational(value), true}, curve, q("0.001"), {});
    EXPECT_LT(abs(best.schedule.phase().coefficient() - bottom), q("0.0002")) << text;
  }
}

TEST(Portfolio, DropsNoRangeThatHoldsTheBestMember) {
  for (const Advice& advice : assorted_families()) {
    for (const long size : {3, 11}) {
      const Selection chosen = select_from_portfolio(advice, size);
      const Interval most = summed_profit(chosen.schedule, advice).enclose(48) * (1 + chosen.gap);
      for (long index = 0; index < size; ++index) {
        const Real rival = summed_profit(Geometric::portfolio_member(index, size), advice);
        EXPECT_NE(less(most, rival.enclose(48)), Truth::yes) << advice.text();
      }
    }
  }
}

}  // namespace
}  // namespace consched
