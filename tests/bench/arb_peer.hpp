#pragma once

#include <string>

namespace consched::bench {

/// normal(centre, sigma) or lognormal(centre, sigma), with sigma = sigma_percent/100.
struct GaussianAdvice {
  bool logarithmic;
  long centre;
  long sigma_percent;
};

struct ArbChoice {
  long index;
  std::string consistency;
};

/// A plain Arb program: evaluates X(j/size) for every j from `first` to before `last` to the given
/// digits, and returns the best.
ArbChoice arb_best(const GaussianAdvice& advice, long first, long last, long size, long digits);

}  // namespace consched::bench
