// The generators reach what they are meant to. Each regime is recognised from the values alone.

#include <algorithm>
#include <map>
#include <set>

#include "consched/claims/constructions.hpp"
#include "consched/claims/reference.hpp"
#include "property-tests/property.hpp"

namespace consched::gen {
namespace {

/// Counts the cases in each regime, and fails for any that is rarer than its least count.
class Census {
 public:
  void count(const std::string& regime, bool reached, long least = 20) {
    auto& [seen, needed] = regimes_[regime];
    seen += reached ? 1 : 0;
    needed = least;
  }

  void take(long cases, const std::function<void()>& one_case) {
    const Outcome outcome = run_property("census", campaign_seed(), cases, one_case);
    EXPECT_EQ(outcome.failure, "");
    EXPECT_EQ(outcome.discarded, 0);
    for (const auto& [regime, counts] : regimes_) {
      EXPECT_GE(counts.first, counts.second) << regime;
    }
  }

 private:
  std::map<std::string, std::pair<long, long>> regimes_;
};

bool is_hair_above(const Radical& a, const Radical& b) {
  return b < a && a <= b * (1 + 4 * hair());
}

bool is_evenly_spaced(const std::vector<Rational>& phases) {
  for (std::size_t j = 0; j < phases.size(); ++j) {
    if (abs(pow(phases[j] / phase_before(phases, j), std::ssize(phases)) - 2) > tight_margin()) {
      return false;
    }
  }
  return phases.size() >= 3;
}

TEST(Regimes, OfPoints) {
  Census census;
  census.take(2000, [&] {
    const Geometric schedule = any_schedule();
    const Points points = any_points(schedule);
    const std::vector<Atom>& atoms = points.atoms();
    census.count("thousands of points", atoms.size() >= 1000, 2);
    if (atoms.size() > 100) {
      return;
    }
    const auto some =
        [&](const std::function<bool(const Rational& time, const Radical& last)>& is) {
          return std::ranges::any_of(atoms, [&](const Atom& atom) {
            return is(atom.time, schedule.finish(schedule.last_finished(atom.time)));
          });
        };
    const std::vector<Rational> phases = distinct_phases(points);
    const auto [lightest, heaviest] = std::ranges::minmax(atoms, {}, &Atom::weight);
    const Rational googol = pow(Rational(10), 100);
    census.count("on a finish time", some([](auto& t, auto& last) { return Radical(t) == last; }));
    census.count("just after one",
                 some([](auto& t, auto& last) { return is_hair_above(t, last); }));
    census.count("just before one",
                 some([](auto& t, auto& last) { return is_hair_above(ldexp(last, 1), t); }));
    census.count("equal phases", phases.size() < atoms.size());
    census.count("both sides of the wrap",
                 phases.front() <= 1 + hair() && phases.back() >= 2 - 2 * hair(), 10);
    census.count("evenly spaced phases", is_evenly_spaced(phases));
    census.count("times 200 decades apart", points.latest() > points.earliest() * googol * googol);
    census.count("weights 200 decades apart", heaviest.weight > lightest.weight * googol * googol);
    for (const Objective objective : {Objective::expected, Objective::average}) {
      const auto value_at = [&](const Rational& phase) {
        return plain_consistency(Geometric::finishing_at(phase), points, objective);
      };
      census.count("a tie for " + objective_option(objective),
                   phases.size() > 1 && value_at(phases.front()) == value_at(phases.back()));
    }
    census.count("one point", atoms.size() == 1);
    std::set<std::size_t> widths;
    points.rows().for_each_leaf(0, points.size(),
                                [&](const SortedRows::Leaf& leaf) { widths.insert(leaf.width); });
    census.count("rows of one word", widths.contains(1));
    census.count("rows with a word of weight", widths.contains(2));
    census.count("words beside fractions", widths.size() > 1);
    census.count("censored rows", !points.reweighting().ranks.empty());
    census.count("an irrational phase", !schedule.phase().rational());
  });
}

TEST(Regimes, OfContinuousAdvice) {
  Census census;
  census.take(1000, [&] {
    const Advice advice = any_continuous_or_flat();
    for (const char* name : {"uniform", "normal", "hardest", "lognormal", "exponential", "weibull",
                             "gamma", "pareto", "mix", "cap", "shift", "after"}) {
      census.count(name, advice.text().starts_with(name));
    }
    const Family& family = *advice.components().front().family;
    const Interval mean = family.about().mean.tighten(256);
    const auto share_after = [&](const Rational& factor) {
      return family.survival(mean * factor, 64);
    };
    const Rational step = pow(Rational(10), -12);
    census.count("narrower than 1e-12",
                 (share_after(1 - step) - share_after(1 + step)).lower() > fraction(99, 100));
    census.count("a tenth of the mass 1000 times below the mean",
                 share_after(fraction(1, 1000)).upper() < fraction(9, 10));
    census.count("points beside a family", advice.points() != nullptr);
  });
}

TEST(Regimes, OfCollectionsAndFiniteSchedules) {
  Census census;
  census.take(600, [&] {
    std::vector<Radical> phases;
    for (const Radical& finish : any_collection()) {
      phases.push_back(Geometric::finishing_at(finish).phase());
    }
    std::ranges::sort(phases);
    const auto neighbours = [&](const auto& are) {
      return std::ranges::adjacent_find(phases, are) != phases.end();
    };
    census.count("a repeated schedule", neighbours(std::equal_to()));
    census.count("schedules a hair apart",
                 neighbours([](auto& a, auto& b) { return is_hair_above(b, a); }));
    census.count("an evenly spaced collection",
                 phases.size() > 2 && !neighbours([&](auto& a, auto& b) {
                   return b / a != Radical(1, fraction(1, std::ssize(phases)));
                 }));
    const Schedule finite = any_finite_schedule();
    census.count("one contract", finite.lengths().size() == 1);
    census.count("a contract shorter than the last", !std::ranges::is_sorted(finite.lengths()));
    census.count("4-robust with several contracts",
                 finite.lengths().size() > 2 && finite.worst_listed().ratio <= 4);
    census.count("not 4-robust", finite.worst_listed().ratio > 4);
  });
}

TEST(Regimes, OfPerturbations) {
  Census census;
  census.take(400, [&] {
    const Geometric schedule = any_schedule();
    const Perturbation actual(1, any_moves(1, schedule));
    const Perturbation::Transport parts = actual.transport();
    const Rational error = radius_for(actual, 1);
    const Real ratio = actual.mean().value() / perturbed_profit(schedule, actual);
    census.count("moves both ways",
                 parts.later.value().rational() != 0 && parts.earlier.value().rational() != 0);
    census.count("a distance below 1e-20", error < tight_margin(), 10);
    census.count("a distance above D/10", error > fraction(1, 10), 10);
    census.count(
        "nine tenths of the worst damage",
        not_above(sqrt(Real(error)) * fraction(9, 10) + 1, ratio / (4 * Real::ln2()), 256));
  });
}

}  // namespace
}  // namespace consched::gen
