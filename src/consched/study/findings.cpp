#include "consched/study/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "consched/number/print.hpp"
#include "consched/plan/bounds.hpp"
#include "consched/study/selection.hpp"

namespace consched {
namespace {

using Stretch = std::span<const Sample>;
using Values = std::vector<Interval>;

Interval constant(const Rational& value) { return {value, 64}; }

std::string rounded(const Interval& value) { return fmt::format("{:.3f}", value.approximate()); }

std::string bracketed(const Interval& value) {
  return fmt::format("[{}, {}]", to_decimal(value.lower(), 7, Rounding::down),
                     to_decimal(value.upper(), 7, Rounding::up));
}

std::string listed(const Values& values) {
  std::string text;
  for (const Interval& value : values) {
    text += (text.empty() ? "" : ", ") + rounded(value);
  }
  return text;
}

Truth rounds_to(const Interval& value, long hundredths) {
  return less(abs(value - fraction(hundredths, 100)), constant(fraction(1, 200)));
}

Truth each_less(const Values& smaller, const Values& larger) {
  Truth all = Truth::yes;
  for (std::size_t i = 0; i < smaller.size(); ++i) {
    all = worse_of(all, less(smaller[i], larger[i]));
  }
  return all;
}

Truth falling(const Values& values) {
  return each_less({values.begin() + 1, values.end()}, {values.begin(), values.end() - 1});
}

Truth rising(const Values& values) { return falling({values.rbegin(), values.rend()}); }

Stretch between(const Curve& curve, const Rational& from, const Rational& to) {
  return {std::ranges::lower_bound(curve.samples, from, {}, &Sample::x),
          std::ranges::upper_bound(curve.samples, to, {}, &Sample::x)};
}

Interval highest_of(Stretch samples) {
  Interval result = samples.front().y;
  for (const Sample& sample : samples) {
    result = max(result, sample.y);
  }
  return result;
}

Interval lowest_of(Stretch samples) {
  Interval result = samples.front().y;
  for (const Sample& sample : samples) {
    result = min(result, sample.y);
  }
  return result;
}

Interval swing_of(Stretch samples) { return highest_of(samples) - lowest_of(samples); }

/// The largest change between neighbours, over the relative change of x.
Interval steepness_of(Stretch samples) {
  Interval result;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const Rational step = samples[i].x / samples[i - 1].x - 1;
    result = max(result, abs(samples[i].y - samples[i - 1].y) / step);
  }
  return result;
}

/// The samples span an octave, so the last repeats the first.
long peak_count(Stretch samples) {
  const std::size_t period = samples.size() - 1;
  long count = 0;
  for (std::size_t i = 0; i < period; ++i) {
    const Interval neighbours = max(samples[(i + period - 1) % period].y, samples[i + 1].y);
    count += less(neighbours, samples[i].y) == Truth::yes ? 1 : 0;
  }
  return count;
}

class Judge {
 public:
  explicit Judge(const Experiments& experiments) : experiments_(&experiments) {}

  void add_normal_findings();
  void add_uniform_findings();
  void add_horizon_finding(const std::string& name);
  void add_spread_findings();
  void add_error_findings();
  void add_multi_findings();

  std::vector<Finding> findings;

 private:
  const std::vector<Curve>& curves(std::string_view name) const {
    return figure_named(experiments_->figures, name).curves;
  }

  /// A measure of each of SEL_1 to SEL_4, on the octave from 512 to 1024.
  Values each(std::string_view name, Interval (*measure)(Stretch)) const {
    Values values;
    for (const Curve& curve : curves(name)) {
      values.push_back(measure(between(curve, 512, 1024)));
    }
    return values;
  }

  Finding pointwise_finding() const;
  Finding meeting_finding(const MisledRun& run) const;
  Finding asymmetry_finding(const MisledRun& run) const;

  const Experiments* experiments_;
};

Finding Judge::pointwise_finding() const {
  const std::vector<Curve>& all = curves("normal");
  const std::size_t points = all.front().samples.size();
  std::size_t worse = 0;
  Interval largest;
  std::string example;
  for (std::size_t i = 0; i < points; ++i) {
    bool any = false;
    for (std::size_t n = 1; n < all.size(); ++n) {
      const Interval& before = all[n - 1].samples[i].y;
      const Interval& after = all[n].samples[i].y;
      any = any || less(before, after) == Truth::yes;
      if (less(largest, after - before) == Truth::yes) {
        largest = after - before;
        example = fmt::format(" At m = {}, {} gives {} and {} gives {}.", all[n].samples[i].x.str(),
                              all[n - 1].name, rounded(before), all[n].name, rounded(after));
      }
    }
    worse += any ? 1 : 0;
  }
  return {"improves-everywhere",
          "normal",
          "A larger n gives a better consistency.",
          "Read for each m: SEL_(n+1) is never worse than SEL_n.",
          fmt::format("A larger n is worse at {} of {} means.{}", worse, points, example),
          truth(worse == 0)};
}

void Judge::add_normal_findings() {
  const Values& peaks = experiments_->normal_peaks;
  const Interval bound = portfolio_bound(4).enclose(64);
  const Interval least = lowest_of(curves("normal").back().samples);
  const Interval excess = (normal(100, 5).mean() - 100).tighten(16);
  findings.push_back(
      {"normal-value", "normal", "SEL_4 has consistency 2.51 for sigma = 0.05m.",
       "The supremum over all m rounds to it.",
       fmt::format("{}: it lies in {}.", rounded(peaks.back()), bracketed(peaks.back())),
       rounds_to(peaks.back(), 251)});
  findings.push_back({"bound-value", "normal", "Theorem 3 gives about 3.03 for n = 4.", "",
                      rounded(bound) + ".", rounds_to(bound, 303)});
  findings.push_back({"between-bounds", "normal", "SEL_4 lies between 2 and that bound.", "",
                      fmt::format("From {} to {}.", rounded(least), rounded(peaks.back())),
                      rising({constant(2), least, peaks.back(), bound})});
  findings.push_back({"truncation", "normal", "From m = 100 on, E[z] is practically m.",
                      "At m = 100 they differ by less than 10^(-9); the ratio E[z]/m is the same "
                      "for all m.",
                      fmt::format("They differ by {:.1e}.", excess.approximate()),
                      less(abs(excess), constant(pow(Rational(10), -9)))});
  findings.push_back({"improves-at-peak", "normal", "A larger n gives a better consistency.",
                      "Read for the supremum over m.", listed(peaks) + ".", falling(peaks)});
  findings.push_back(pointwise_finding());

  std::string counts;
  bool more = true;
  long before = 0;
  for (const Curve& curve : curves("normal")) {
    const long count = peak_count(between(curve, 512, 1024));
    counts += fmt::format("{}{}", counts.empty() ? "" : ", ", count);
    more = more && count > before;
    before = count;
  }
  findings.push_back({"saw-teeth", "normal", "The curves are saws, with more teeth for a larger n.",
                      "The number of peaks in an octave rises with n.", counts + ".", truth(more)});
  const Values swings = each("normal", swing_of);
  findings.push_back({"smoother", "normal", "A larger n gives a smoother curve.",
                      "The swing falls with n.", listed(swings) + ".", falling(swings)});
}

void Judge::add_uniform_findings() {
  const Interval& peak = experiments_->uniform_peaks.back();
  findings.push_back({"uniform-value", "uniform", "SEL_4 has consistency 2.44 for uniform ±5%.",
                      "The supremum over all t rounds to it.",
                      fmt::format("{}: it lies in {}.", rounded(peak), bracketed(peak)),
                      rounds_to(peak, 244)});
  const Values steep = each("uniform", steepness_of);
  const Values gentle = each("normal", steepness_of);
  findings.push_back({"uniform-sharper", "uniform", "The turns are sharper than for normal advice.",
                      "The steepest slope against ln t is larger, for each n.",
                      fmt::format("{}, against {}.", listed(steep), listed(gentle)),
                      each_less(gentle, steep)});
  const Values wide = each("uniform", swing_of);
  const Values narrow = each("normal", swing_of);
  findings.push_back(
      {"uniform-swing", "uniform", "Peaks and valleys lie further apart than for normal advice.",
       "The swing is larger, for each n.",
       fmt::format("{}, against {}.", listed(wide), listed(narrow)), each_less(narrow, wide)});
}

void Judge::add_horizon_finding(const std::string& name) {
  Interval largest;
  std::size_t pairs = 0;
  const std::string longer = name + "-long";
  for (std::size_t n = 0; n < curves(name).size(); ++n) {
    for (const Sample& sample : curves(name)[n].samples) {
      const Stretch scaled = between(curves(longer)[n], 16 * sample.x, 16 * sample.x);
      for (const Sample& later : scaled) {
        largest = max(largest, abs(later.y - sample.y));
        ++pairs;
      }
    }
  }
  findings.push_back({name + "-horizon", longer,
                      fmt::format("For {} advice a horizon of 20,000 gives the same shape.", name),
                      "A value and that at 16 times the mean differ by less than 10^(-9).",
                      fmt::format("By at most {} in {} pairs.",
                                  to_decimal(largest.upper(), 2, Rounding::up), pairs),
                      less(largest, constant(pow(Rational(10), -9)))});
}

void Judge::add_spread_findings() {
  const Curve& fixed = curves("normal-fixed").back();
  const Values octaves{swing_of(between(fixed, 128, 256)), swing_of(between(fixed, 256, 512)),
                       swing_of(between(fixed, 512, 1024))};
  findings.push_back({"fixed-sharper", "normal-fixed", "For sigma = 10 the turns sharpen with m.",
                      "SEL_4's swing rises over the octaves from 128, 256 and 512.",
                      listed(octaves) + ".", rising(octaves)});
  const Values usual_peaks = each("normal", highest_of);
  const Values fixed_peaks = each("normal-fixed", highest_of);
  findings.push_back({"fixed-worse", "normal-fixed",
                      "For the same n, sigma = 10 has a worse consistency than sigma = 0.05m.",
                      "The peak is higher, for each n.",
                      fmt::format("{}, against {}.", listed(fixed_peaks), listed(usual_peaks)),
                      each_less(usual_peaks, fixed_peaks)});
  const Interval small = lowest_of(between(fixed, 1, 10));
  const Interval large = highest_of(between(fixed, 128, 1024));
  findings.push_back(
      {"fixed-outliers", "normal-fixed", "Very small m gives outliers.",
       "SEL_4 is higher for m up to 10 than anywhere from 128 on.",
       fmt::format("At least {}, against at most {}.", rounded(small), rounded(large)),
       less(large, small)});

  const Values usual = each("normal", swing_of);
  const Values narrow = each("normal-narrow", swing_of);
  const Values wide = each("normal-wide", swing_of);
  findings.push_back(
      {"narrow-sharper", "normal-narrow",
       "sigma = 0.01m gives sharper turns and a larger swing than sigma = 0.05m.",
       "The steepest slope and the swing are both larger, for each n.",
       fmt::format("Swings of {}, against {}.", listed(narrow), listed(usual)),
       worse_of(each_less(usual, narrow),
                each_less(each("normal", steepness_of), each("normal-narrow", steepness_of)))});
  const Values wide_peaks = each("normal-wide", highest_of);
  const Interval wide_least = each("normal-wide", lowest_of).back();
  findings.push_back(
      {"wide-value", "normal-wide", "For sigma = 0.2m the consistency rises to about 2.7.",
       "SEL_4 stays within 0.1 of it.",
       fmt::format("From {} to {}.", rounded(wide_least), rounded(wide_peaks.back())),
       rising({constant(fraction(26, 10)), wide_least, wide_peaks.back(),
               constant(fraction(28, 10))})});
  findings.push_back({"wide-flatter", "normal-wide", "Those curves are flatter.",
                      "The swing is smaller than for sigma = 0.05m, for each n.",
                      fmt::format("{}, against {}.", listed(wide), listed(usual)),
                      each_less(wide, usual)});
  const Interval wide_gain = wide_peaks.front() - wide_peaks.back();
  const Interval usual_gain = usual_peaks.front() - usual_peaks.back();
  findings.push_back({"wide-closer", "normal-wide", "They also lie closer to one another.",
                      "SEL_1's peak is less far above SEL_4's than for sigma = 0.05m.",
                      fmt::format("{}, against {}.", rounded(wide_gain), rounded(usual_gain)),
                      less(wide_gain, usual_gain)});
  const Values ten = each("uniform-wide", swing_of);
  const Values five = each("uniform", swing_of);
  const Interval ten_peak = each("uniform-wide", highest_of).back();
  const Interval five_peak = each("uniform", highest_of).back();
  findings.push_back({"uniform-wide", "uniform-wide", "Wider uniform advice behaves likewise.",
                      "Against ±5%, the swing is smaller for each n, and SEL_4's peak is higher.",
                      fmt::format("Swings of {}, against {}; a peak of {}, against {}.",
                                  listed(ten), listed(five), rounded(ten_peak), rounded(five_peak)),
                      worse_of(each_less(ten, five), less(five_peak, ten_peak))});
}

Finding Judge::asymmetry_finding(const MisledRun& run) const {
  const Curve& misled = curves(run.figure).front();
  const Rational& mean = run.advised_mean;
  const Interval early = highest_of(between(misled, mean - 96, mean));
  const Interval late = highest_of(between(misled, mean, mean + 96));
  return {"asymmetry-" + mean.str(),
          run.figure,
          fmt::format("For m = {}, an early mean does more harm than a late one.", mean.str()),
          "The highest ratio within 96 below m exceeds that within 96 above.",
          fmt::format("{}, against {}.", rounded(early), rounded(late)),
          less(late, early)};
}

Finding Judge::meeting_finding(const MisledRun& run) const {
  const std::vector<Sample>& samples = curves(run.figure).front().samples;
  std::string places;
  long elsewhere = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const std::size_t first = i;
    while (i < samples.size() && run.right_indices[i] == run.index) {
      ++i;
    }
    if (i > first) {
      const Rational& from = samples[first].x;
      const Rational& to = samples[i - 1].x;
      places += (places.empty() ? "" : "; ") + from.str() + (from == to ? "" : " to " + to.str());
      elsewhere += from > run.advised_mean || to < run.advised_mean ? 1 : 0;
    }
  }
  return {"periodic-" + run.advised_mean.str(),
          run.figure,
          fmt::format("For m = {} the ratio is roughly periodic, and the two curves meet away from "
                      "m′ = m too.",
                      run.advised_mean.str()),
          "Error-free advice selects the same schedule on a stretch that does not hold m.",
          fmt::format("They meet at m′ = {}.", places),
          truth(elsewhere > 0)};
}

void Judge::add_error_findings() {
  const MisledRun& near = experiments_->misled.at(0);
  const MisledRun& far = experiments_->misled.at(1);
  const Curve& misled = curves(near.figure).front();
  const Interval right = between(misled, near.advised_mean, near.advised_mean).front().y;
  const Interval worst =
      highest_of(between(misled, near.advised_mean - 25, near.advised_mean + 25));
  findings.push_back({"small-errors", near.figure, "Small errors do little harm.",
                      "An error of up to sigma raises the ratio by less than 10%.",
                      fmt::format("From {} to at most {}.", rounded(right), rounded(worst)),
                      less(worst, right * fraction(11, 10))});
  findings.push_back(asymmetry_finding(near));
  findings.push_back(meeting_finding(far));
  const std::size_t winners = std::set(far.right_indices.begin(), far.right_indices.end()).size();
  findings.push_back({"no-dominance", far.figure, "No schedule beats all others at every error.",
                      "Each member of S_16 is the best at some m′.",
                      fmt::format("{} of the 16 are.", winners), truth(winners == 16)});
  findings.push_back(asymmetry_finding(experiments_->misled.at(2)));
  findings.push_back(meeting_finding(experiments_->misled.at(2)));
}

void Judge::add_multi_findings() {
  const auto values_of = [&](std::size_t index) {
    Values values;
    for (const Sample& sample : curves("multiple")[index].samples) {
      values.push_back(sample.y);
    }
    return values;
  };
  const Values worst = values_of(0);
  const Values average = values_of(1);
  const Values bound = values_of(2);
  Truth below = truth(experiments_->sets_above_bound == 0);
  for (std::size_t i = 0; i < bound.size(); ++i) {
    below = worse_of(below, at_most(max(worst[i], average[i]), bound[i]));
  }
  findings.push_back(
      {"multiple-bound", "multiple", "Both means of MULT_k stay below 2^(2 - 1/k).",
       "Neither mean, and no single set, exceeds it. For k = 1 they equal it.",
       fmt::format("{} of {} sets exceed it. For k = 10: {} and {}, against {}.",
                   experiments_->sets_above_bound, experiments_->prediction_sets,
                   rounded(worst.back()), rounded(average.back()), rounded(bound.back())),
       below});
  findings.push_back({"multiple-rising", "multiple", "Both rise with k.", "",
                      fmt::format("Worst: {}. Average: {}.", listed(worst), listed(average)),
                      worse_of(rising(worst), rising(average))});
}

}  // namespace

std::vector<Finding> findings_of(const Experiments& experiments) {
  Judge judge(experiments);
  judge.add_normal_findings();
  judge.add_uniform_findings();
  judge.add_horizon_finding("normal");
  judge.add_horizon_finding("uniform");
  judge.add_spread_findings();
  judge.add_error_findings();
  judge.add_multi_findings();
  return std::move(judge.findings);
}

}  // namespace consched
