#pragma once

// The paper's formulas as they are printed, in hardware floating point. They are the subject of the
// precision study, and nothing else uses them.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "consched/number/rational.hpp"
#include "consched/number/truth.hpp"

namespace consched {

enum class Formula {
  ratio,
  select_on_points,
  select_on_normal,
  portfolio_bound,
  portfolio_bound_by_expm1,
  least_size,
  defeat_collection,
  hardest_consistency,
  ratio_when_early,
  perturbed_ratio,
  multi_by_trial,
  gap_consistency,
  multi_by_gaps,
  best_for_atoms,
  perturbed_factor,
  continuation,
  fastest_ratio,
  geometric_bound
};

/// A formula's inputs. The arithmetic must hold each exactly, so that the rounding of inputs is not
/// held against it.
struct Problem {
  /// n, and the j of X(j/n).
  std::optional<long> size;
  std::optional<long> index;
  std::vector<Rational> times;
  /// Empty where all times weigh the same.
  std::vector<Rational> weights;
  /// Epsilon, sigma, D, s, r or b.
  std::optional<Rational> parameter;
  /// m, where there are several processors for one problem.
  std::optional<long> processors;
};

struct Computed {
  long double value = 0;
  /// What the claim compares the value with.
  long double bound = 0;
  /// The member, the time or the n that was chosen.
  long choice = 0;
  /// The profit at each time, under the schedule that was chosen or given.
  std::vector<long double> profits;
};

struct Arithmetic {
  std::string_view name;
  Bits bits;
  Computed (*compute)(Formula formula, const Problem& problem);
  /// The shortest decimal that reads back as this value of the type.
  std::string (*text)(long double value);

  /// The value of the type nearest a positive one, moved by some units in the last place.
  Rational nearest(const Rational& value, long ulps = 0) const;
  Rational ulp(const Rational& value) const;
};

/// float, double and long double.
const std::vector<Arithmetic>& arithmetics();

long double to_native(const Rational& value);
/// Nothing for an infinity or a NaN.
std::optional<Rational> from_native(long double value);

}  // namespace consched
