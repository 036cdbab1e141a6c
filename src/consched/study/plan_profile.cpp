#include "consched/study/plan_profile.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "consched/plan/consistency.hpp"
#include "consched/plan/discrete/sample_keys.hpp"
#include "consched/plan/planner.hpp"
#include "consched/plan/robust/adversary.hpp"

namespace consched {
namespace {

constexpr long profile_bins = 200;
constexpr std::size_t fold_buckets = 2048;
constexpr Bits drawing_accuracy = 12;

struct SeenTime {
  long octave;
  double phase;
  /// Its share of the weight, and that share times 2^(octave − the mean's octave).
  double share;
  double scaled_share;
};

double phase_of_key(std::uint64_t key) {
  return static_cast<double>(static_cast<std::int64_t>(key)) / static_cast<double>(first_key);
}

/// One pass, which does not turn samples into atoms.
template <typename Visit>
void for_each_time(const Points& points, Visit visit) {
  const long mean_octave = octave(points.mean());
  const Samples* samples = points.samples();
  if (samples == nullptr) {
    for (const Atom& atom : points.atoms()) {
      const LeadingBits bits = leading_bits(atom.time);
      const Rational share = atom.weight / points.total_weight();
      visit(SeenTime{bits.octave, phase_of_key(bits.key), share.approximate(),
                     ldexp(share, bits.octave - mean_octave).approximate()});
    }
    return;
  }
  const double share = 1 / static_cast<double>(samples->size());
  for (const Samples::Block& block : samples->blocks()) {
    const KeyMaker make_key(block.exponent);
    for (const std::uint64_t digits : block.digits) {
      const LeadingBits bits = make_key(digits);
      visit(SeenTime{bits.octave, phase_of_key(bits.key), share,
                     std::ldexp(share, static_cast<int>(bits.octave - mean_octave))});
    }
  }
}

/// Cut like the times are, so that a time on a finish compares equal to it.
double cut_phase(const Schedule& schedule) {
  const auto exact = schedule.phase().rational();
  return exact ? phase_of_key(leading_bits(*exact).key) : Real(schedule.phase()).approximate();
}

Rational rational_from(double value) {
  Rational result;
  mpq_set_d(result.raw(), value);
  return result;
}

/// One time in [1, 2) for each bucket of phases. At the buckets' ends the ratios stay as they were.
Points folded(const Points& points, Objective objective) {
  struct Bucket {
    double mass = 0;
    double moment = 0;
    double latest = 0;
  };
  std::vector<Bucket> buckets(fold_buckets);
  for_each_time(points, [&](const SeenTime& time) {
    const auto index = static_cast<std::size_t>((time.phase - 1) * fold_buckets);
    Bucket& bucket = buckets[std::min(index, fold_buckets - 1)];
    const double mass = objective == Objective::expected ? time.scaled_share : time.share;
    bucket.mass += mass;
    bucket.moment += mass * time.phase;
    bucket.latest = std::max(bucket.latest, time.phase);
  });
  std::vector<Atom> atoms;
  for (const Bucket& bucket : buckets) {
    if (objective == Objective::worst && bucket.latest > 0) {
      atoms.push_back({rational_from(bucket.latest)});
    } else if (bucket.mass > 0) {
      // The rounding of the sums must not carry a time that is on a bucket's start across it.
      const double start = std::floor(bucket.latest * fold_buckets) / fold_buckets;
      const double mean = std::clamp(bucket.moment / bucket.mass, start, bucket.latest);
      atoms.push_back({rational_from(mean), rational_from(bucket.mass)});
    }
  }
  return Points(std::move(atoms));
}

bool is_large(const Points& points) {
  const Samples* samples = points.samples();
  return (samples != nullptr ? samples->size() : points.atoms().size()) > fold_buckets;
}

/// An even grid, and both sides of each jump where there are few.
std::vector<Rational> drawn_phases(const Advice& advice, const Rational& own, long steps) {
  const Rational nudge = 1 + ldexp(Rational(1), -20);
  std::set<Rational> phases{own, phase_of(own * nudge), 2 / nudge};
  for (long step = 0; step < steps; ++step) {
    phases.insert(1 + fraction(step, steps));
  }
  if (const Points* points = advice.points();
      points != nullptr && !is_large(*points) && std::ssize(points->atoms()) <= steps / 2) {
    for (const Atom& atom : points->atoms()) {
      phases.insert({phase_of(atom.time), phase_of(atom.time * nudge)});
    }
  }
  return {phases.begin(), phases.end()};
}

template <typename Ratio>
std::vector<PlotPoint> traced(const std::vector<Rational>& phases, Ratio ratio_at) {
  std::vector<PlotPoint> points(phases.size());
  parallel_for(phases.size(), [&](std::size_t i, std::size_t) {
    points[i] = {phases[i].approximate(), ratio_at(i)};
  });
  return points;
}

std::vector<PlotPoint> discrete_trace(const Points& points, Objective objective,
                                      const std::vector<Rational>& phases) {
  const PhaseTable table(points, objective);
  if (objective == Objective::worst) {
    return traced(phases, [&](std::size_t i) {
      const std::size_t at = table.position(phases[i]);
      const Rational before =
          at == 0 ? table.groups().back().phase / 2 : table.groups()[at - 1].phase;
      return (4 * before / phases[i]).approximate();
    });
  }
  std::vector<PhaseTable::Candidate> candidates;
  candidates.reserve(phases.size());
  for (const Rational& phase : phases) {
    candidates.push_back({phase, table.position(phase)});
  }
  const std::vector<Interval> ratios = table.enclosed(candidates, 64);
  return traced(phases, [&](std::size_t i) { return ratios[i].approximate(); });
}

/// Adds phases only where the ratio moves. Wide advice, whose ratios cost most, is nearly flat.
std::vector<PlotPoint> refined_trace(std::vector<Rational> phases,
                                     const std::function<double(const Rational&)>& ratio_at) {
  constexpr double visible_step = 0.02;
  const Rational finest = fraction(1, 1024);
  std::map<Rational, PlotPoint> known;
  while (!phases.empty()) {
    const auto fresh = traced(phases, [&](std::size_t i) { return ratio_at(phases[i]); });
    for (std::size_t i = 0; i < phases.size(); ++i) {
      known.emplace(phases[i], fresh[i]);
    }
    phases.clear();
    for (auto a = known.begin(), b = std::next(a); b != known.end(); ++a, ++b) {
      if (std::abs(a->second.y - b->second.y) > visible_step && b->first - a->first > finest) {
        phases.push_back((a->first + b->first) / 2);
      }
    }
  }
  std::vector<PlotPoint> points;
  points.reserve(known.size());
  for (const auto& entry : known) {
    points.push_back(entry.second);
  }
  return points;
}

std::vector<PlotPoint> continuous_trace(const Advice& advice, std::vector<Rational> phases) {
  const ProfitCurve curve(advice);
  const Interval mean = advice.mean().tighten(32);
  return refined_trace(std::move(phases), [&](const Rational& phase) {
    return (mean / curve.profit(phase, drawing_accuracy)).approximate();
  });
}

}  // namespace

AdviceProfile advice_profile(const Advice& advice, const Schedule& schedule) {
  AdviceProfile profile{contracts_around(schedule, advice)};
  const long first = profile.finishes.front();
  // The view reaches a quarter of an octave past the outer finish times.
  const long quarters = 4 * (profile.finishes.back() - first) + 2;
  const long per_quarter = std::max(profile_bins / quarters, 1L);
  const long bins = quarters * per_quarter;
  profile.start = static_cast<double>(first) - 0.25;
  profile.bin_width = 0.25 / static_cast<double>(per_quarter);
  profile.survival.resize(static_cast<std::size_t>(bins) + 1);

  if (const Points* points = advice.points()) {
    const double own = cut_phase(schedule);
    const double weight = advice.points_weight().approximate();
    const auto per_octave = static_cast<double>(4 * per_quarter);
    for_each_time(*points, [&](const SeenTime& time) {
      const double octaves = static_cast<double>(time.octave - first) + std::log2(time.phase / own);
      const long bin = static_cast<long>(std::floor(octaves * per_octave)) + per_quarter;
      if (bin >= 0) {
        profile.survival[static_cast<std::size_t>(std::min(bin, bins))] += weight * time.share;
      }
    });
    for (std::size_t i = profile.survival.size() - 1; i > 0; --i) {
      profile.survival[i - 1] += profile.survival[i];
    }
  }
  parallel_for(profile.survival.size(), [&](std::size_t i, std::size_t) {
    const Radical step(1, fraction(static_cast<long>(i) - per_quarter, 4 * per_quarter));
    const Radical time = schedule.finish(first) * step;
    for (const auto& [weight, family] : advice.components()) {
      profile.survival[i] += (family->survival(time, 64, 32) * weight).approximate();
    }
  });
  return profile;
}

PhaseProfile phase_profile(const Advice& advice, const Schedule& schedule, Objective objective,
                           const std::optional<Rational>& tolerance) {
  const Rational own = schedule.phase().rational().value_or(schedule.phase().enclose(64).lower());
  const Points* points = advice.discrete();
  const Advice few = points != nullptr && is_large(*points) ? folded(*points, objective) : advice;

  const std::vector<Rational> phases = drawn_phases(few, own, points != nullptr ? 512 : 32);
  PhaseProfile profile;
  profile.chosen = {own.approximate(),
                    consistency(schedule, advice, objective).tighten(24).approximate()};
  profile.consistency = points != nullptr ? discrete_trace(*few.discrete(), objective, phases)
                                          : continuous_trace(few, phases);
  const auto is_own = [&](const PlotPoint& point) { return point.x == profile.chosen.x; };
  *std::ranges::find_if(profile.consistency, is_own) = profile.chosen;

  if (tolerance && tolerance->sign() > 0) {
    // Folding scales the advice, and the radius with it.
    const Rational radius =
        points != nullptr ? *tolerance * few.discrete()->mean() / points->mean() : *tolerance;
    const Adversary adversary(few, radius, drawing_accuracy);
    profile.worst_within = refined_trace(phases, [&](const Rational& phase) {
      return adversary.bracket(phase).ratio.approximate();
    });
    profile.chosen = *std::ranges::find_if(profile.worst_within, is_own);
  }
  return profile;
}

}  // namespace consched
