#include "consched/plan/geometric/phase_search.hpp"

#include <algorithm>
#include <utility>

#include "consched/evaluate/phases/phase_range.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

/// Past either, the search stops and reports the gap that it has.
constexpr std::size_t most_cells = 100000;
constexpr long deepest_level = 400;

struct PhaseIncumbent {
  Rational phase;
  Interval value;

  /// Moves only to a phase that is certainly better.
  bool offer(const PhaseProblem& problem, const Rational& other) {
    Interval there = problem.value(other);
    const bool better = less(there, value) == Truth::yes;
    if (better) {
      *this = {other, std::move(there)};
    }
    return better;
  }
};

/// Returns a lower bound on the function over all phases.
Rational branch_and_bound(const PhaseProblem& problem, const Growth& growth, const Rational& gap,
                          PhaseIncumbent& best, const Progress& progress) {
  Rational floor = best.value.lower();
  std::vector<Rational> starts{1};
  std::size_t spent = 0;
  for (long level = 0; !starts.empty(); ++level) {
    const Rational width = ldexp(1, span_octave(growth) - level);
    std::vector<PhaseProblem::Cell> cells(starts.size());
    parallel_for(starts.size(), [&](std::size_t i, std::size_t) {
      cells[i] = problem.cell(starts[i], starts[i] + width);
    });
    spent += cells.size();
    const auto lowest =
        std::ranges::min_element(cells, {}, [](const auto& c) { return c.guess.lower(); });
    if (less(lowest->guess, best.value) == Truth::yes) {
      best.offer(problem, starts[static_cast<std::size_t>(lowest - cells.begin())]);
    }
    const Rational enough = best.value.upper() / (1 + gap);
    const bool exhausted = spent > most_cells || level == deepest_level;
    std::vector<Rational> next;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Rational least = cells[i].floor.lower();
      if (least >= enough || exhausted) {
        floor = std::min(floor, least);
      } else {
        next.push_back(starts[i]);
        next.push_back(starts[i] + width / 2);
      }
    }
    std::erase_if(next, [&](const Rational& start) { return Radical(start) >= growth.base(); });
    starts = std::move(next);
    if (progress) {
      // How deep the search must go is unknown; the cells done and those waiting are what it knows.
      progress(spent, spent + starts.size());
    }
  }
  return floor;
}

void descend(const PhaseProblem& problem, const Growth& growth, Bits accuracy,
             PhaseIncumbent& best) {
  const auto offer = [&](const Rational& phase) {
    return best.offer(problem, rational_near(growth.phase_of(phase), accuracy + 64));
  };
  for (long level = accuracy / 2 - 2; level < accuracy / 2 + 12; ++level) {
    const Rational step = ldexp(1, span_octave(growth) - std::max(level, 2L));
    if (!offer(best.phase + step)) {
      offer(best.phase - step);
    }
  }
}

/// Phases near `phase` that a person would rather be given, the plainest first.
std::vector<Radical> plainer_phases(const Rational& phase, const ProfitCurve& curve,
                                    Bits accuracy) {
  const Growth& growth = curve.growth();
  std::vector<Radical> phases;
  if (const auto point = curve.next_point(phase)) {
    phases.push_back(*point);
  }
  for (const Advice::Component& component : curve.advice().components()) {
    const Family::Description& about = component.family->about();
    if (about.uncapped && about.latest) {
      phases.insert(phases.begin(), growth.phase_of(*about.latest));
    }
    if (about.earliest.sign() > 0) {
      phases.push_back(growth.phase_of(about.earliest));
    }
  }
  const Rational mean = curve.advice().mean().tighten(32).upper();
  const Rational finish = rational_near(
      growth.times(phase, growth.period(mean * fraction(101, 100) / phase)), accuracy + 64);
  for (int digits = 2; digits < accuracy / 3 + 6 && std::abs(octave(finish)) < 6000; ++digits) {
    phases.push_back(
        growth.phase_of(parse_rational(to_decimal(finish, digits, Rounding::nearest))));
  }
  const Rational reach = ldexp(1, span_octave(growth) - 8);
  std::erase_if(phases,
                [&](const Radical& other) { return abs(rational_near(other) - phase) > reach; });
  phases.erase(std::ranges::unique(phases).begin(), phases.end());
  return phases;
}

}  // namespace

Bits gap_bits(const Rational& gap) {
  if (gap < least_gap() || gap > 1) {
    throw InputError("the gap must be from 1e-30 to 1, but is " + to_exact_text(gap));
  }
  return -octave(gap);
}

Optimum search_phases(const PhaseProblem& problem, const ProfitCurve& curve, const Rational& gap,
                      const Progress& progress) {
  const Bits accuracy = gap_bits(gap);
  const Growth& growth = curve.growth();
  PhaseIncumbent best{1, problem.value(Radical(1))};
  const Rational floor = branch_and_bound(problem, growth, gap * fraction(9, 10), best, progress);
  if (best.phase != 1 && problem.polish) {
    descend(problem, growth, accuracy, best);
  }
  Radical chosen = best.phase;
  if (best.phase != 1) {
    const Interval allowed = best.value.upper_end() * (1 + gap / (problem.polish ? 50000 : 20));
    for (const Radical& phase : plainer_phases(best.phase, curve, accuracy)) {
      if (Interval value = problem.value(phase); at_most(value, allowed) == Truth::yes) {
        chosen = phase;
        best.value = std::move(value);
        break;
      }
    }
  }
  // Every schedule's ratio is at least r/b.
  const Rational least = rational_near(growth.robustness() / growth.base());
  const Rational found = best.value.upper() / std::max(floor, least) - 1;
  return {Geometric::finishing_at(chosen, growth), rounded_up(found, 2)};
}

}  // namespace consched
