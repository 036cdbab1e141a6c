#include "consched/study/precision/textbook.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>

#include "consched/plan/bounds.hpp"

namespace consched {
namespace {

template <typename Float>
class Textbook {
 public:
  explicit Textbook(const Problem& problem)
      : size_(problem.size.value_or(1)),
        lambda_(real(problem.index.value_or(0)) / real(size_)),
        parameter_(static_cast<Float>(to_native(problem.parameter.value_or(0)))),
        weights_(problem.times.size(), 1) {
    const Float m = real(problem.processors.value_or(1));
    log_base_ = std::log2(m + 1) / m;
    base_ = std::exp2(log_base_);
    robustness_ = base_ * (m + 1) / m;
    const auto native = [](const Rational& x) { return static_cast<Float>(to_native(x)); };
    std::ranges::transform(problem.times, std::back_inserter(times_), native);
    std::ranges::transform(problem.weights, weights_.begin(), native);
  }

  Computed compute(Formula formula) {
    const Float k = real(std::ssize(times_));
    switch (formula) {
      case Formula::ratio:
        return result(worst_ratio(lambda_), robustness_, 0, lambda_);
      case Formula::select_on_points:
        return select(&Textbook::expected_ratio, true);
      case Formula::select_on_normal:
        return select(&Textbook::normal_ratio, false);
      case Formula::portfolio_bound:
        return {bound_for(size_), 4 * ln2};
      case Formula::portfolio_bound_by_expm1:
        return {4 * real(size_) * std::expm1(ln2 / real(size_)), 4 * ln2};
      case Formula::least_size:
        return least_size();
      case Formula::defeat_collection:
        return defeat_collection();
      case Formula::hardest_consistency:
        return hardest_consistency();
      case Formula::ratio_when_early:
        return result(times_[1] / profit(aligned_to(times_[0]), times_[1]),
                      4 * times_[1] / times_[0], 0, aligned_to(times_[0]));
      case Formula::perturbed_ratio:
        return {perturbed_ratio(), (4 * ln2 + 2 * error()) / (1 - 16 * std::sqrt(2 * error()))};
      case Formula::multi_by_trial:
        return best_aligned(&Textbook::worst_ratio, worst_ratio(0));
      case Formula::gap_consistency:
        return result(worst_ratio(aligned_to(times_[0])), std::exp2(2 - gap_before(times_[0])), 0,
                      aligned_to(times_[0]));
      case Formula::multi_by_gaps:
        return multi_by_gaps(std::exp2(2 - 1 / k));
      case Formula::best_for_atoms:
        return best_aligned(&Textbook::expected_ratio,
                            robustness_ * k * (1 - std::exp2(-log_base_ / k)) / (base_ - 1));
      case Formula::perturbed_factor:
        return {(perturbed_ratio() / (4 * ln2) - 1) / std::sqrt(error()), 1};
      case Formula::continuation:
        return {times_[1] / times_[0], zeta(1)};
      case Formula::fastest_ratio:
        return {fastest_ratio(), zeta(-1)};
      case Formula::geometric_bound:
        return {
            parameter_ * parameter_ * std::log(parameter_) / ((parameter_ - 1) * (parameter_ - 1)),
            4 * ln2};
    }
    return {};
  }

 private:
  using Ratio = Float (Textbook::*)(Float lambda) const;
  static constexpr Float ln2 = std::numbers::ln2_v<Float>;

  static Float real(long value) { return static_cast<Float>(value); }
  Float bound_for(long size) const {
    return robustness_ * real(size) * (std::exp2(log_base_ / real(size)) - 1) / (base_ - 1);
  }
  Float periods(Float time) const { return std::log2(time) / log_base_; }
  Float aligned_to(Float time) const { return std::ceil(periods(time)) - periods(time); }

  /// X(λ) has its finishes at b^(i−λ), and the profit is the next one over r. On one processor, the
  /// factors with b and r are exactly 1.
  Float profit(Float lambda, Float time) const {
    return std::exp2((std::floor(periods(time) + lambda) - 1 - lambda) * log_base_) *
           (base_ * base_ / robustness_);
  }

  Computed result(Float value, Float bound, long choice, Float lambda) const {
    Computed computed{value, bound, choice};
    for (const Float time : times_) {
      computed.profits.push_back(profit(lambda, time));
    }
    return computed;
  }

  /// A root of ρ² − rρ + r.
  Float zeta(Float side) const {
    return (parameter_ + side * std::sqrt(parameter_ * parameter_ - 4 * parameter_)) / 2;
  }

  Float fastest_ratio() const {
    Float least = times_[0];
    for (Float length = 1, finish = 1; finish < times_[0];) {
      length = parameter_ * length - finish;
      finish += length;
      least = std::min(least, std::max(finish, times_[0]) / length);
    }
    return least;
  }

  Float worst_ratio(Float lambda) const {
    Float worst = 0;
    for (const Float time : times_) {
      worst = std::max(worst, time / profit(lambda, time));
    }
    return worst;
  }

  Float expected_ratio(Float lambda) const {
    Float mean = 0;
    Float gained = 0;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      mean += weights_[i] * times_[i];
      gained += weights_[i] * profit(lambda, times_[i]);
    }
    return mean / gained;
  }

  /// The terms run from far below the last place to 40 sigma, the smallest times first.
  Float normal_ratio(Float lambda) const {
    const Float centre = times_[0];
    const Float sigma = parameter_;
    const auto tail = [&](Float time) {
      return std::erfc((time - centre) / (sigma * std::numbers::sqrt2_v<Float>)) / 2;
    };
    const Float density =
        std::exp(-centre * centre / (2 * sigma * sigma)) / std::sqrt(2 * std::numbers::pi_v<Float>);
    const Float first = std::exp2(-lambda);
    Float gained = 0;
    for (int i = std::ilogb(centre) - std::numeric_limits<Float>::digits - 8;
         i <= std::ilogb(centre + 40 * sigma) + 1; ++i) {
      gained += std::ldexp(first, i - 2) * tail(std::ldexp(first, i));
    }
    return (centre + sigma * density / tail(0)) / (gained / tail(0));
  }

  Computed select(Ratio ratio, bool with_profits) const {
    long best = 0;
    const auto of = [&](long j) { return (this->*ratio)(real(j) / real(size_)); };
    for (long j = 1; j < size_; ++j) {
      best = of(j) < of(best) ? j : best;
    }
    return with_profits ? result(of(best), bound_for(size_), best, real(best) / real(size_))
                        : Computed{of(best), bound_for(size_), best};
  }

  Computed best_aligned(Ratio ratio, Float bound) const {
    const auto of = [&](Float time) { return (this->*ratio)(aligned_to(time)); };
    const auto best = std::ranges::min_element(times_, {}, of);
    return result(of(*best), bound, best - times_.begin(), aligned_to(*best));
  }

  /// The distance back to the nearest other phase, on a circle of length 1.
  Float gap_before(Float time) const {
    const auto place = [](Float t) { return std::log2(t) - std::floor(std::log2(t)); };
    Float gap = 1;
    for (const Float other : times_) {
      const Float distance = place(time) - place(other);
      gap = std::min(gap, distance > 0 ? distance : distance + 1);
    }
    return gap;
  }

  Computed multi_by_gaps(Float bound) const {
    const auto best = std::ranges::max_element(times_, {}, [&](Float t) { return gap_before(t); });
    return {std::exp2(2 - gap_before(*best)), bound, best - times_.begin()};
  }

  Computed least_size() const {
    long size = 1;
    while (bound_for(size) > 4 * ln2 + parameter_ && size < largest_portfolio) {
      ++size;
    }
    return {bound_for(size), 4 * ln2 + parameter_, size};
  }

  /// The times are the collection's phases in rising order. They become Theorem 5's atoms.
  Computed defeat_collection() {
    const std::vector<Float> phases = times_;
    for (std::size_t k = 0; k < phases.size(); ++k) {
      weights_[k] = 1 / (k == 0 ? phases.back() / 2 : phases[k - 1]) - 1 / phases[k];
      times_[k] = phases[k] * (1 - parameter_);
    }
    const Float lambda = aligned_to(phases[0]);
    return result(expected_ratio(lambda), (1 - parameter_) * bound_for(std::ssize(phases)), 0,
                  lambda);
  }

  /// One finish time falls in (D, 2D], and the profit doubles if the interruption comes after it.
  Computed hardest_consistency() const {
    const Float scale = parameter_;
    const Float sure = profit(lambda_, scale);
    const Float survival = 2 * scale / (4 * sure) - 1;
    return {2 * scale * ln2 / (sure + sure * survival), 4 * ln2, 0, {sure}};
  }

  // The mass of μ_1 in [1, 1 + s) moves to just before the finish time 1.
  Float error() const { return 2 * (std::log(1 + parameter_) - parameter_ / (1 + parameter_)); }
  Float perturbed_ratio() const { return (4 * ln2 - 2 * error()) * (1 + parameter_); }

  long size_;
  Float lambda_;
  Float parameter_;
  std::vector<Float> times_;
  std::vector<Float> weights_;
  Float log_base_;
  Float base_;
  Float robustness_;
};

template <typename Float>
Arithmetic arithmetic_of(std::string_view name) {
  return {
      name, std::numeric_limits<Float>::digits,
      [](Formula formula, const Problem& problem) {
        return Textbook<Float>(problem).compute(formula);
      },
      [](long double value) {
        std::array<char, 64> text{};
        char* end =
            std::to_chars(text.data(), text.data() + text.size(), static_cast<Float>(value)).ptr;
        return std::isnan(value) ? std::string("NaN") : std::string(text.data(), end);
      }};
}

constexpr Bits native_bits = std::numeric_limits<long double>::digits;

}  // namespace

Rational Arithmetic::ulp(const Rational& value) const {
  return ldexp(Rational(1), octave(value) + 1 - bits);
}

Rational Arithmetic::nearest(const Rational& value, long ulps) const {
  Rational result = floor(value / ulp(value) + fraction(1, 2)) * ulp(value);
  for (; ulps > 0; --ulps) {
    result += ulp(result);
  }
  for (; ulps < 0; ++ulps) {
    // Below a power of two the values lie twice as close.
    result -= ulp(result - ulp(result) / 2);
  }
  return result;
}

const std::vector<Arithmetic>& arithmetics() {
  static const std::vector<Arithmetic> all{arithmetic_of<float>("float"),
                                           arithmetic_of<double>("double"),
                                           arithmetic_of<long double>("long double")};
  return all;
}

long double to_native(const Rational& value) {
  return mpfr_get_ld(&Interval(value, native_bits).raw()->left, MPFR_RNDN);
}

std::optional<Rational> from_native(long double value) {
  if (!std::isfinite(value)) {
    return std::nullopt;
  }
  Interval point(native_bits);
  mpfr_set_ld(&point.raw()->left, value, MPFR_RNDN);
  mpfr_set_ld(&point.raw()->right, value, MPFR_RNDN);
  return point.lower();
}

}  // namespace consched
