#include "consched/study/experiments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>

#include "consched/evaluate/consistency.hpp"
#include "consched/evaluate/worst_case/worst_case.hpp"
#include "consched/number/random.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/plan/geometric/discrete_optimum.hpp"
#include "consched/study/selection.hpp"

namespace consched {
namespace {

constexpr long largest_swept_portfolio = 4;

AdviceAt normal_with_share(const Rational& share) {
  return [share](const Rational& mean) { return normal(mean, mean * share); };
}

AdviceAt uniform_with_share(const Rational& share) {
  return [share](const Rational& mean) { return uniform(mean * (1 - share), mean * (1 + share)); };
}

struct Sweep {
  std::string_view name;
  std::string_view advice;
  std::string_view x_label;
  long horizon;
  AdviceAt advice_at;
  int in_paper;
  /// The consistency that the paper's text gives for SEL_4, if it gives one.
  std::string_view reported;
};

std::vector<Sweep> sweeps() {
  constexpr std::string_view mean = "Mean m of the advice";
  constexpr std::string_view centre = "Centre t of the advice";
  const AdviceAt usual_normal = normal_with_share(fraction(5, 100));
  const AdviceAt usual_uniform = uniform_with_share(fraction(5, 100));
  return {
      {"normal", "Normal advice, sigma = 0.05m", mean, 1024, usual_normal, 3, "2.51"},
      {"normal-long", "Normal advice, sigma = 0.05m, long horizon", mean, 20000, usual_normal, 6},
      {"normal-narrow", "Normal advice, sigma = 0.01m", mean, 1024,
       normal_with_share(fraction(1, 100)), 9},
      {"normal-wide", "Normal advice, sigma = 0.2m", mean, 1024, normal_with_share(fraction(1, 5)),
       10},
      {"normal-fixed", "Normal advice, sigma = 10", mean, 1024,
       [](const Rational& m) { return normal(m, 10); }, 8},
      {"uniform", "Uniform advice, ±5%", centre, 1024, usual_uniform, 4, "2.44"},
      {"uniform-long", "Uniform advice, ±5%, long horizon", centre, 20000, usual_uniform, 7},
      {"uniform-wide", "Uniform advice, ±10%", centre, 1024, uniform_with_share(fraction(1, 10)),
       11}};
}

Figure swept_figure(const Sweep& sweep, long coarseness) {
  // Sixteen times a point of the short grid is a point of the long one.
  const long step = (sweep.horizon > 1024 ? 16 : 1) * coarseness;
  std::vector<Rational> means{1};
  for (long mean = std::max(step, 2L); mean <= sweep.horizon; mean += step) {
    means.emplace_back(mean);
  }
  Figure figure{std::string(sweep.name), std::string(sweep.advice),
                fmt::format("The consistency of SEL_1 to SEL_4 at {} points from 1 to {}.",
                            means.size(), means.back().str()),
                std::string(sweep.x_label), "Consistency"};
  figure.in_paper = sweep.in_paper;
  if (!sweep.reported.empty()) {
    figure.caption += fmt::format(" The paper reports {} for SEL_4.", sweep.reported);
  }
  for (long size = 1; size <= largest_swept_portfolio; ++size) {
    figure.curves.push_back({fmt::format("SEL_{}", size), std::vector<Sample>(means.size())});
  }
  parallel_for(means.size(), [&](std::size_t i, std::size_t) {
    const Advice advice = sweep.advice_at(means[i]);
    long size = 0;
    for (Curve& curve : figure.curves) {
      curve.samples[i] = {means[i], selected_from(advice, ++size).consistency};
    }
  });
  return figure;
}

struct Misleading {
  std::string_view name;
  std::string_view range;
  long advised;
  /// The actual means. The advised one is among them at either coarseness.
  long first;
  long last;
  long step;
  int in_paper;
};

constexpr std::array<Misleading, 3> misleadings{
    {{"error-500-near", "small", 500, 404, 596, 1, 12},
     {"error-500-far", "large", 500, 116, 2196, 4, 13},
     {"error-700-far", "large", 700, 124, 3004, 4, 14}}};

void add_misled_figure(const Misleading& setup, long coarseness, Experiments& experiments) {
  constexpr long size = 16;
  constexpr long sigma = 25;
  MisledRun run{std::string(setup.name), setup.advised,
                selected_from(normal(setup.advised, sigma), size).index};
  const Geometric planned = Geometric::portfolio_member(run.index, size);
  const long step = setup.step * coarseness;
  const auto count = static_cast<std::size_t>((setup.last - setup.first) / step + 1);
  Curve misled{fmt::format("Planned for m = {}", setup.advised), std::vector<Sample>(count)};
  Curve informed{"Error-free advice", std::vector<Sample>(count)};
  run.right_indices.resize(count);
  parallel_for(count, [&](std::size_t i, std::size_t) {
    const Rational mean = setup.first + step * static_cast<long>(i);
    const Advice actual = normal(mean, sigma);
    const Selected right = selected_from(actual, size);
    misled.samples[i] = {mean, consistency(planned, actual).tighten(figure_accuracy)};
    informed.samples[i] = {mean, right.consistency};
    run.right_indices[i] = right.index;
  });
  experiments.figures.push_back(
      {run.figure,
       fmt::format("Wrong advice, m = {}: {} errors", setup.advised, setup.range),
       fmt::format("For normal advice with m = {} and sigma = {}, SEL_16 takes X({}/16). Its ratio "
                   "when the mean is really m′, beside that of SEL_16 when it is told m′.",
                   setup.advised, sigma, run.index),
       "Actual mean m′",
       "Ratio",
       {std::move(misled), std::move(informed)},
       setup.in_paper});
  experiments.misled.push_back(std::move(run));
}

void add_multi_figure(std::uint64_t seed, Experiments& experiments) {
  constexpr long sets = 1000;
  constexpr std::size_t largest_set = 10;
  constexpr Bits bits = 80;
  Curve worst{"Worst ratio", std::vector<Sample>(largest_set)};
  Curve average{"Average ratio", std::vector<Sample>(largest_set)};
  Curve bound{"Bound 2^(2 - 1/k)", std::vector<Sample>(largest_set), Curve::Role::bound};
  std::atomic<std::size_t> above_bound = 0;
  parallel_for(largest_set, [&](std::size_t i, std::size_t) {
    const long count = static_cast<long>(i) + 1;
    Random random(Random(Random(seed).next() + i).next());
    Interval worst_sum(bits);
    Interval average_sum(bits);
    std::vector<Rational> times(i + 1);
    for (long set = 0; set < sets; ++set) {
      std::ranges::generate(times, [&] { return 1 + 1023 * random.unit(1L << 40U); });
      const Points predictions = Points::equally_likely(times);
      const Aligned best = discrete_optimum(predictions, Objective::worst);
      const Geometric schedule = Geometric::finishing_at(best.phase);
      worst_sum += Interval(best.consistency, bits);
      average_sum += discrete_consistency(schedule, predictions, Objective::average).enclose(bits);
      above_bound += Radical(best.consistency) > multi_bound(count) ? 1U : 0U;
    }
    worst.samples[i] = {count, worst_sum / sets};
    average.samples[i] = {count, average_sum / sets};
    bound.samples[i] = {count, multi_bound(count).enclose(bits)};
  });
  experiments.prediction_sets = largest_set * static_cast<std::size_t>(sets);
  experiments.sets_above_bound = above_bound;
  experiments.figures.push_back(
      {"multiple",
       "Multiple advice",
       fmt::format("MULT_k on k times drawn uniformly from [1, 1024]: its worst and its average "
                   "ratio over a set, as means over {} sets. The bounds in the CSV enclose the "
                   "means of the sets that this seed draws.",
                   sets),
       "Number k of predictions",
       "Consistency",
       {std::move(worst), std::move(average), std::move(bound)},
       5});
}

std::vector<Interval> peaks_of(const AdviceAt& advice_at, Effort effort) {
  std::vector<Interval> peaks;
  for (long size = 1; size <= largest_swept_portfolio; ++size) {
    // The paper gives a number for the largest portfolio only.
    const bool exacting = size == largest_swept_portfolio;
    const long gap_bits = (exacting ? 20 : 14) - (effort == Effort::quick ? 6 : 0);
    peaks.push_back(peak_consistency(advice_at, size, ldexp(Rational(1), -gap_bits)));
  }
  return peaks;
}

}  // namespace

Experiments run_experiments(Effort effort, std::uint64_t seed, const Progress& progress) {
  const long coarseness = effort == Effort::quick ? 8 : 1;
  const std::vector<Sweep> all = sweeps();
  Experiments experiments;
  const auto advance = [&] {
    if (progress) {
      progress(experiments.figures.size(), all.size() + misleadings.size() + 1);
    }
  };
  experiments.normal_peaks = peaks_of(normal_with_share(fraction(5, 100)), effort);
  experiments.uniform_peaks = peaks_of(uniform_with_share(fraction(5, 100)), effort);
  for (const Sweep& sweep : all) {
    experiments.figures.push_back(swept_figure(sweep, coarseness));
    advance();
  }
  for (const Misleading& setup : misleadings) {
    add_misled_figure(setup, coarseness, experiments);
    advance();
  }
  add_multi_figure(seed, experiments);
  advance();
  return experiments;
}

Figure fragility_figure(Effort effort) {
  const std::vector<long> mantissas =
      effort == Effort::quick ? std::vector<long>{10, 30}
                              : std::vector<long>{10, 12, 15, 17, 19, 25, 30, 40, 50, 60, 80};
  std::vector<Rational> errors;
  for (long exponent = -7; exponent <= -2; ++exponent) {
    for (const long mantissa : mantissas) {
      if (const Rational error = mantissa * pow(Rational(10), exponent); error <= fraction(1, 10)) {
        errors.push_back(error);
      }
    }
  }
  const Geometric schedule;
  Curve smooth{"mu_D, worst case", std::vector<Sample>(errors.size())};
  parallel_for(errors.size(), [&](std::size_t i, std::size_t) {
    smooth.samples[i] = {
        errors[i], worst_within(schedule, hardest(1), errors[i]).ratio.tighten(figure_accuracy)};
  });
  Curve early{"One prediction, eta early"};
  Curve late{"One prediction, eta late"};
  Curve paper{"Theorem 8", {}, Curve::Role::bound};
  Curve sharp{"Sharp bound (beyond the paper)", {}, Curve::Role::bound};
  const auto ratio_at = [&](const Radical& time) {
    return (time / schedule.profit(time)).enclose(64);
  };
  for (const Rational& error : errors) {
    early.samples.push_back({error, ratio_at(1 - error)});
    late.samples.push_back({error, ratio_at(1 + error)});
    sharp.samples.push_back({error, sharp_smoothness_bound(error).tighten(figure_accuracy)});
    if (error < fraction(1, 512)) {
      paper.samples.push_back({error, smoothness_bound(error).tighten(figure_accuracy)});
    }
  }
  return {
      "fragility",
      "Fragility against smoothness",
      "The schedule for one prediction tau has ratio 2 when that is right, and nearly 4 after "
      "the least error on the early side. Under mu_D the worst ratio within an earth mover's "
      "distance eta rises gently from 4 ln 2. Theorem 8 bounds it for eta below D/512; the "
      "sharp bound is 4 ln 2 (1 + sqrt(eta/D)).",
      "Relative error, eta/tau or eta/D",
      "Ratio",
      {std::move(smooth), std::move(early), std::move(late), std::move(paper), std::move(sharp)}};
}

}  // namespace consched
