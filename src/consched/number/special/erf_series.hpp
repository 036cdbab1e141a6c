#pragma once

#include "consched/number/interval.hpp"

namespace consched {

/// Encloses erf at a one-point interval x ≥ 1, aiming at a width of 2^-accuracy.
///
/// mpfr_erf spends a full multiplication on each term of an alternating series, at a precision
/// raised to survive the cancellation. This sums positive terms with about 2√n multiplications.
Interval erf_by_series(const Interval& x, Bits accuracy);

/// Encloses that series, Σ (2x²)^k/(2k+1)!!, by its first n ≥ 2x² terms, summed with `point` bits
/// after the point, and a bound on the others.
Interval erf_series(const Interval& x_squared, unsigned long n, unsigned long point);

/// Encloses erfc at a one-point interval x ≥ 1, aiming at a relative width of 2^-accuracy. The
/// series diverges, and gets no closer than a relative e^(−x²).
Interval erfc_by_asymptotics(const Interval& x, Bits accuracy);

/// Encloses that series, √π·x·e^(x²)·erfc(x), in `bits` bits. It is summed with 32 more bits after
/// the point than `accuracy`.
Interval erfc_series(const Interval& x, Bits accuracy, Bits bits);

}  // namespace consched
