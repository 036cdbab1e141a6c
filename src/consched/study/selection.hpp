#pragma once

#include <functional>

#include "consched/advice/advice.hpp"

namespace consched {

/// The accuracy in bits of the values behind a figure: a little more than its CSV shows.
constexpr Bits figure_accuracy = 44;

/// The advice that an experiment gives for a mean.
using AdviceAt = std::function<Advice(const Rational& mean)>;

struct Selected {
  long index = 0;
  /// Encloses the least consistency in S_n, even where the best member could not be told.
  Interval consistency;
};

Selected selected_from(const Advice& advice, long size, Bits accuracy = figure_accuracy);

/// Encloses the supremum of SEL_n's consistency over all means, to a relative width near `gap`.
/// The advice must scale with the mean: that for m is m times that for 1.
Interval peak_consistency(const AdviceAt& advice_at, long size, const Rational& gap);

}  // namespace consched
