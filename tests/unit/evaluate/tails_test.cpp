#include "consched/evaluate/tails.hpp"

#include <cmath>
#include <numbers>

#include "consched/advice/advice.hpp"
#include "tests/unit/expect.hpp"

namespace consched {
namespace {

TEST(Tails, GivesAFarMomentToAShareOfTheMeanAtAnyScale) {
  constexpr int sigma = 4;
  constexpr Bits bits = 32;
  for (const int mu : {-80, 0, 80}) {
    const Tails tails(lognormal(mu, sigma));
    const double mean = std::exp(mu + sigma * sigma / 2.0);
    for (int exponent = std::ilogb(mean); exponent < std::ilogb(mean) + 60; exponent += 3) {
      // Weighted by the time, a lognormal is one with μ + σ² for μ.
      const double score = (exponent * std::numbers::ln2 - mu) / sigma - sigma;
      const double share = std::erfc(score / std::numbers::sqrt2) / 2;
      const Interval moment = tails.beyond(ldexp(1, exponent), bits).moment;
      EXPECT_NEAR(moment.lower().approximate() / mean, share, 1e-7) << mu << " " << exponent;
      EXPECT_NEAR(moment.upper().approximate() / mean, share, 1e-7) << mu << " " << exponent;
    }
  }
}

}  // namespace
}  // namespace consched
